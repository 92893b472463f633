/** Kept apart from the settings' schema, so that the command line can show them without loading it. */
export const DEFAULTS = {
  data: 'data',
  site: 'main',
  host: '127.0.0.1',
  httpPort: 8080,
  mqttPort: 1883,
  influxBucket: 'hullwatch',
  localDays: 90,
  logLevel: 'info',
} as const

export const LOG_LEVELS = ['debug', 'info', 'warn', 'error', 'silent'] as const

export const MAX_UPLOAD_BYTES = 50 * 1024 * 1024
