import { existsSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { parseEnv } from 'node:util'
import { expect, it } from 'vitest'
import { parse } from 'yaml'
import { ROOT } from '../../scripts/run.js'

const read = (file) => readFileSync(join(ROOT, file), 'utf8')
const { services, volumes } = parse(read('docker-compose.yml'), { merge: true })
const example = parseEnv(read('.env.example'))
const finalStage = read('Dockerfile')
  .split(/^FROM /m)
  .at(-1)

it('has no default for any secret', () => {
  const settings = Object.values(services).flatMap(({ environment }) => Object.entries(environment))
  const secrets = settings.filter(([name]) => /PASSWORD|TOKEN/.test(name))
  expect(secrets).toHaveLength(6)
  for (const [name, value] of secrets) expect(example[value.match(/^\$\{(\w+):\?[^}]*\}$/)?.[1]], name).toBe('')
})

it('lists exactly the variables that it reads in .env.example', () => {
  const used = [...read('docker-compose.yml').matchAll(/\$\{(\w+)/g)].map(([, name]) => name)
  expect(new Set(used)).toEqual(new Set(Object.keys(example)))
})

it('gives Hullwatch the credentials that the other two are set up with', () => {
  const { hullwatch, mosquitto, influxdb } = services
  expect(hullwatch.environment).toMatchObject({
    HULLWATCH_MQTT_PASSWORD: mosquitto.environment.MQTT_HULLWATCH_PASSWORD,
    HULLWATCH_INFLUX_TOKEN: influxdb.environment.DOCKER_INFLUXDB_INIT_ADMIN_TOKEN,
    HULLWATCH_INFLUX_ORG: influxdb.environment.DOCKER_INFLUXDB_INIT_ORG,
    HULLWATCH_INFLUX_BUCKET: influxdb.environment.DOCKER_INFLUXDB_INIT_BUCKET,
  })
})

it.each(Object.entries(services))('%s restarts, keeps its data, has a health check and listens on loopback by default', (_, service) => {
  expect(service.restart).toBe('unless-stopped')
  const sources = service.volumes.map((volume) => volume.split(':')[0])
  expect(sources.some((source) => source in volumes)).toBe(true)
  expect(sources.filter((source) => !(source in volumes) && !existsSync(join(ROOT, source)))).toEqual([])
  expect(service.build ? /^HEALTHCHECK/m.test(finalStage) : service.healthcheck.test.length > 1).toBe(true)
  for (const port of service.ports) expect(port).toMatch(/^(\$\{\w+:-)?127\.0\.0\.1/)
})

it("runs the package's command in the image, not as root", () => {
  expect(finalStage.match(/^USER .*/gm)).toEqual(['USER node'])
  expect(finalStage).toContain(`/app/${JSON.parse(read('package.json')).bin.hullwatch} `)
})
