import { ASSET_QUANTITIES, type AssetKind, type Quantity } from '../../../rules/quantities.ts'
import type { Asset, Sensor } from '../../../rules/schemas/asset.ts'

export interface Connection {
  site: string
  mqtt: { embedded: boolean; port: number; tls: boolean; url: string }
}

type Values = Partial<Record<Quantity, number>>

const USUAL: Record<AssetKind, Values> = {
  moulder: { mould_temp_c: 25 },
  lamination_zone: { air_temp_c: 21, rh_pct: 55 },
  store: { air_temp_c: 15 },
  hdpe_area: { surface_temp_c: 20 },
  cure_oven: { oven_temp_c: 25 },
  welding_station: { air_temp_c: 20 },
}

export const quantitiesOf = (kind: AssetKind): readonly Quantity[] => ASSET_QUANTITIES[kind]

export const readingsTopic = (site: string, asset: string): string => `hullwatch/${site}/${asset}/readings`

/** A store's value is the middle of its own range, so that trying the example raises no alarm. */
export function examplePayload({ kind, temp_range_c }: Asset, sensor: Sensor): string {
  const usual: Values = { ...USUAL[kind], ...(temp_range_c && { air_temp_c: (temp_range_c[0] + temp_range_c[1]) / 2 }) }
  const values = sensor.quantities ? Object.fromEntries(sensor.quantities.map((quantity) => [quantity, usual[quantity] ?? 20])) : usual
  return JSON.stringify({ sensor: sensor.id, ...values })
}

const quoted = (word: string): string => (/^[\w./:-]+$/.test(word) ? word : `'${word.replaceAll("'", `'\\''`)}'`)

/** For a POSIX shell. Its sensor is named `test`, so that the record never passes it off as an instrument's reading. */
export function publishLine({ site, mqtt }: Connection, asset: Asset, token: string | undefined): string {
  const host = new URL(mqtt.url.replace(/^\w+/, 'http')).hostname.replace(/^\[|\]$/g, '')
  const login = mqtt.embedded ? ['-u', 'device', '-P', token ?? 'TOKEN'] : ['-u', 'USER', '-P', 'PASSWORD']
  const message = ['-q', '1', '-t', readingsTopic(site, asset.id), '-m', examplePayload(asset, { id: 'test' })]
  const server = ['-h', host, '-p', String(mqtt.port), ...(mqtt.tls ? ['--tls-use-os-certs'] : [])]
  return ['mosquitto_pub', ...server, ...login, ...message].map(quoted).join(' ')
}
