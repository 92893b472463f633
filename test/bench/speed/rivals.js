// What Hullwatch is measured against: a Node-RED 4 flow, and a subscriber that does nothing.
import { execFileSync } from 'node:child_process'
import { existsSync, mkdirSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { DATABASE, processes } from './rig.js'
import { SET_POINT_C } from './stream.js'

const TOPIC = 'hullwatch/main/+/readings'
const INSTALLED = join(tmpdir(), 'hullwatch-bench-node-red')
const RED = join(INSTALLED, 'node_modules', 'node-red', 'red.js')

export function installNodeRed() {
  if (existsSync(RED)) return
  mkdirSync(INSTALLED, { recursive: true })
  writeFileSync(join(INSTALLED, 'package.json'), '{"private": true}')
  execFileSync('npm', ['install', '--silent', 'node-red@4', 'node-red-contrib-influxdb'], { cwd: INSTALLED, stdio: 'inherit' })
}

/** One function node does the threshold and the batching, which is the cheapest way to build this flow. */
const THRESHOLD_AND_BATCH = `
const { ts, sensor, mould_temp_c } = msg.payload
const points = context.get('points')
points.push({ measurement: 'reading', tags: { site: 'main', asset: msg.topic.split('/')[2], sensor }, fields: { mould_temp_c }, timestamp: Date.parse(ts) })
if (points.length >= 5000) node.send([{ payload: points.splice(0) }])
return mould_temp_c > ${SET_POINT_C + 5} ? [null, msg] : null`
const FLUSH_TIMER = `
const points = []
context.set('points', points)
setInterval(() => points.length && node.send([{ payload: points.splice(0) }]), 250)`

const flowFor = ({ mosquitto, influxd }) => [
  { id: 'tab', type: 'tab' },
  {
    id: 'broker',
    type: 'mqtt-broker',
    broker: '127.0.0.1',
    port: mosquitto.port,
    clientid: 'node-red',
    protocolVersion: 4,
    cleansession: false,
  },
  { id: 'db', type: 'influxdb', hostname: '127.0.0.1', port: influxd.port, database: DATABASE, influxdbVersion: '1.x' },
  { id: 'in', z: 'tab', type: 'mqtt in', broker: 'broker', topic: TOPIC, qos: '1', datatype: 'json', wires: [['rule']] },
  { id: 'rule', z: 'tab', type: 'function', func: THRESHOLD_AND_BATCH, initialize: FLUSH_TIMER, outputs: 2, wires: [['write'], ['alarm']] },
  { id: 'write', z: 'tab', type: 'influxdb batch', influxdb: 'db', precision: 'ms', wires: [] },
  { id: 'alarm', z: 'tab', type: 'mqtt out', broker: 'broker', topic: 'alarms', qos: '1', wires: [] },
]

async function started(args, isUp) {
  const child = processes.spawnChild(process.execPath, args, { stdio: ['ignore', 'pipe', 'inherit'] })
  let output = ''
  child.stdout.on('data', (chunk) => (output += chunk))
  await processes.until(() => isUp.test(output), 60_000)
  return { pid: child.pid, output: () => output }
}

export async function startNodeRed(servers) {
  const folder = processes.tempFolder()
  const settings = {
    httpAdminRoot: false,
    httpNodeRoot: false,
    telemetry: { enabled: false },
    nodesDir: join(INSTALLED, 'node_modules', 'node-red-contrib-influxdb'),
    flowFile: 'flows.json',
  }
  writeFileSync(join(folder, 'settings.js'), `module.exports = ${JSON.stringify(settings)}`)
  writeFileSync(join(folder, 'flows.json'), JSON.stringify(flowFor(servers)))
  const { pid } = await started([RED, '--userDir', folder], /Connected to broker/)
  return { pid, delivered: servers.inInflux }
}

export async function startBareSubscriber({ mosquitto }) {
  const program = `
    const client = require('mqtt').connect('${mosquitto.url}')
    let count = 0
    client.on('message', () => count++).subscribe('${TOPIC}', { qos: 1 }, () => setInterval(() => console.log(count), 100))`
  const { pid, output } = await started(['-e', program], /\n/)
  return { pid, delivered: async () => Number(output().trim().split('\n').at(-1)) }
}
