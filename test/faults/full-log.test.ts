import { closeSync, openSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, it } from 'vitest'
import { freePort } from '../support/ports.ts'
import { needs, spawnChild, startMosquitto, stopChild, tempFolder, until } from '../support/processes.ts'
import { BINARY } from '../support/service.ts'
import { isReady, limitFiles } from './support.ts'

describe.skipIf(process.platform !== 'linux' || needs('mosquitto'))('a log file on the full disk', () => {
  it('does not end the service, and is written again once there is room', async () => {
    const [log, httpPort, mqttPort] = [join(tempFolder(), 'serve.log'), await freePort(), await freePort()]
    const file = openSync(log, 'a')
    // Nothing listens at the broker's address yet, so each change there is logged.
    const args = ['serve', '--data', tempFolder(), '--http-port', `${httpPort}`, '--mqtt-url', `mqtt://127.0.0.1:${mqttPort}`]
    const child = spawnChild(process.execPath, [BINARY, ...args], { stdio: ['ignore', file, file] })
    closeSync(file)
    await until(() => readFileSync(log, 'utf8').includes('first administrator'))

    limitFiles(child.pid, 0)
    await startMosquitto({ port: mqttPort })
    await until(() => isReady({ url: `http://127.0.0.1:${httpPort}` }))
    limitFiles(child.pid, 'unlimited')
    await stopChild(child)
    expect(child.exitCode).toBe(0)
    expect(readFileSync(log, 'utf8')).toContain('Stopping')
  })
})
