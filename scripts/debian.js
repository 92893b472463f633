// Installs the outside programs that the tests run.
import { existsSync, rmSync, writeFileSync } from 'node:fs'
import { findProgram, PACKAGES } from './programs.js'
import { run } from './run.js'

const INSTALL = ['install', '-y', '--no-install-recommends']
/** The packages that bring a system service of the same name. */
const DAEMONS = ['mosquitto', 'influxdb']

export function missingPackages() {
  return Object.entries(PACKAGES).flatMap(([program, name]) => (findProgram(program) ? [] : [name]))
}

export const canInstall = () => process.getuid?.() === 0 && existsSync('/etc/debian_version')

/** @param {string[]} packages */
export const aptLine = (packages) => `sudo apt-get ${[...INSTALL, ...packages].join(' ')}`

/**
 * The tests start their own servers, so the system's are left neither running nor set to start at boot.
 * @param {string[]} packages
 * @param {string} policyFile Debian asks this program before it starts a service; 101 means no
 */
export async function installPackages(packages, policyFile = '/usr/sbin/policy-rc.d') {
  const options = { env: { ...process.env, DEBIAN_FRONTEND: 'noninteractive' } }
  const hasOwnPolicy = existsSync(policyFile)
  if (!hasOwnPolicy) writeFileSync(policyFile, '#!/bin/sh\nexit 101\n', { mode: 0o755 })
  try {
    await run('apt-get', ['update', '-qq'], options)
    // One at a time, so that a package which this release lacks does not hold back the others.
    for (const name of packages) {
      const installed = await run('apt-get', [...INSTALL, '-qq', name], options)
      if (!installed || !DAEMONS.includes(name)) continue
      await run(findProgram('update-rc.d') ?? 'update-rc.d', [name, 'disable'])
      if (hasOwnPolicy) await run(findProgram('invoke-rc.d') ?? 'invoke-rc.d', ['--quiet', name, 'stop'])
    }
  } finally {
    if (!hasOwnPolicy) rmSync(policyFile)
  }
}
