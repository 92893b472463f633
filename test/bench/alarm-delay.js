import { randomUUID } from 'node:crypto'
import { on, once } from 'node:events'
import { setTimeout as sleep } from 'node:timers/promises'
import mqtt from 'mqtt'
import { io } from 'socket.io-client'
import { COMMON_LOT, OVENS, RECIPE } from './yard-folder.js'

const PATIENCE_MS = 30_000
const PAUSE_MS = 50

/** Milliseconds from publishing a reading that is far too hot to its alarm's arrival over Socket.IO, for `count` new runs. */
export async function alarmDelays({ url, mqtt_url, token }, count) {
  const device = await mqtt.connectAsync(mqtt_url, { username: 'bench', password: token.device })
  device.stream.setNoDelay(true)
  const socket = io(url, { auth: { token: token.admin }, transports: ['websocket'], forceNew: true })
  const publish = (channel, payload) => device.publishAsync(`hullwatch/main/${OVENS[0]}/${channel}`, JSON.stringify(payload), { qos: 1 })

  async function trip(run) {
    const now = () => ({ run, ts: Date.now() })
    await publish('events', [
      { ...now(), type: 'run.started', vessel: run, recipe: RECIPE, lots: [COMMON_LOT], mould: 'MLD-ALARM' },
      { ...now(), type: 'powder.weighed', powder_kg: 28 },
      { ...now(), type: 'phase.started', phase: 'sintering' },
    ])
    await sleep(PAUSE_MS)
    const alarms = on(socket, 'alarm', { signal: AbortSignal.timeout(PATIENCE_MS) })
    const from = performance.now()
    const published = publish('readings', { ts: Date.now(), sensor: 'keel', mould_temp_c: 150 })
    for await (const [alarm] of alarms) if (alarm.run === run && alarm.rule === 'roto.temperature') break
    const delay_ms = performance.now() - from
    await published
    await publish('events', { ...now(), type: 'run.aborted' })
    await sleep(PAUSE_MS)
    return delay_ms
  }

  try {
    await once(socket, 'snapshot', { signal: AbortSignal.timeout(PATIENCE_MS) })
    const delays_ms = []
    while (delays_ms.length < count) delays_ms.push(await trip(randomUUID()))
    return delays_ms
  } finally {
    socket.close()
    await device.endAsync(true)
  }
}
