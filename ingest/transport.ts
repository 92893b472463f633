/** The service's connection to MQTT: the embedded broker, or a client of an outside one. */
export interface Transport {
  /** The port that the embedded broker listens on. */
  readonly port?: number
  /** Why messages are not being accepted. */
  readonly problem: string | undefined
  publish(topic: string, payload: string | Buffer, retain: boolean): void
  /** Has a client of an outside broker hear these filters too, in place of those given before. The embedded broker hears everything. */
  follow?(filters: string[]): void
  close(): Promise<void>
}

/** A server's certificate chain and private key, in PEM. */
export interface KeyPair {
  cert: string
  key: string
}

/** The part of a logger that a transport uses. */
export type Log = Record<'debug' | 'info' | 'warn', (fields: object, message: string) => void>
