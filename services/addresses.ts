import { isIPv6 } from 'node:net'
import type { Settings } from './settings.ts'

export interface BrokerAddress {
  embedded: boolean
  port: number
  tls: boolean
  /** With no credentials in it. */
  url: string
}

const USUAL_PORTS: Record<string, number> = { 'mqtt:': 1883, 'mqtts:': 8883, 'ws:': 80, 'wss:': 443 }

export const servesTls = ({ tlsCert, tlsOnly }: Settings, part: 'http' | 'mqtt'): boolean => Boolean(tlsCert) && (tlsOnly ?? part) === part

/** An address of a server that listens on `host`. One that listens everywhere goes by `knownAs`. */
export function addressOf(scheme: string, host: string, port: number, knownAs = '127.0.0.1'): string {
  const reachable = host === '0.0.0.0' || host === '::' ? knownAs : host
  return `${scheme}://${isIPv6(reachable) ? `[${reachable}]` : reachable}:${port}`
}

export function brokerAddress(settings: Settings, port: number, knownAs?: string): BrokerAddress {
  if (settings.mqttUrl) {
    const url = Object.assign(new URL(settings.mqttUrl), { username: '', password: '' })
    return { embedded: false, port: Number(url.port || USUAL_PORTS[url.protocol]), tls: /^(mqtts|wss):/.test(url.protocol), url: url.href }
  }
  const tls = servesTls(settings, 'mqtt')
  return { embedded: true, port, tls, url: addressOf(tls ? 'mqtts' : 'mqtt', settings.host, port, knownAs) }
}
