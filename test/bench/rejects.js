// npm run bench:rejects: how long a good message waits behind a flood of bad ones, and after it.
import mqtt from 'mqtt'
import { printResults, timeEach } from './measure.js'
import { withService } from './served.js'
import { OVENS, yardFolder } from './yard-folder.js'

const FLOOD = 5000
const TOPIC = `hullwatch/main/${OVENS[0]}/readings`
const BAD = ['{"mould_temp_c": ', '{"mould_tmp_c": 1}', 'hello', '{"ts": "soon", "mould_temp_c": 1}']

const results = await withService(yardFolder({ vessels: 1, readings: 0 }).folder, async ({ mqtt_url, token }) => {
  const device = await mqtt.connectAsync(mqtt_url, { username: 'bench', password: token.device })
  device.stream.setNoDelay(true)
  let ts = Date.now()
  const publish = (payload) => device.publishAsync(TOPIC, payload, { qos: 1 })
  const good = () => publish(JSON.stringify({ ts: ts++, mould_temp_c: 100 }))
  const flood = (send) => () => Promise.all(Array.from({ length: FLOOD }, (_, index) => send(index)))
  const steps = [
    ['One good message', 100, good],
    [`${FLOOD} good messages`, 5, flood(good)],
    [`${FLOOD} bad messages`, 5, flood((index) => publish(BAD[index % BAD.length]))],
    ['A 1 MiB array of empty objects', 3, () => publish(JSON.stringify(Array(340_000).fill({})))],
    ['One good message, afterwards', 100, good],
  ]
  const rows = []
  for (const [name, count, work] of steps) rows.push({ name, times_ms: await timeEach(count, work) })
  await device.endAsync()
  return rows
})
printResults(results)
