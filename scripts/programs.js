// The outside programs that the tests run, and where they are.
import { accessSync, constants, statSync } from 'node:fs'
import { delimiter, join } from 'node:path'

/** Each program, with the Debian package that holds it. */
export const PACKAGES = {
  mosquitto: 'mosquitto',
  mosquitto_pub: 'mosquitto-clients',
  influxd: 'influxdb',
  chromium: 'chromium',
  pdftotext: 'poppler-utils',
}

/** @typedef {keyof typeof PACKAGES} Program */

/**
 * Looks on PATH, then in /usr/sbin: Debian puts mosquitto there, off an ordinary user's PATH.
 * @param {string} name
 * @returns {string | undefined} the full path
 */
export function findProgram(name) {
  const folders = [...(process.env.PATH ?? '').split(delimiter), '/usr/sbin'].filter(Boolean)
  return folders.map((folder) => join(folder, name)).find(isExecutable)
}

/** @param {string} path */
function isExecutable(path) {
  try {
    accessSync(path, constants.X_OK)
    return statSync(path).isFile()
  } catch {
    return false
  }
}
