import { iso, MINUTE_MS } from '../../rules/time.ts'

/** A logger's export in UTC. `values` gives the cells after the time. */
export function loggerFile(from: number, rows: number, values = (_row: number) => '23.0,55', unit = '°C'): string {
  const lines = Array.from({ length: rows }, (_, row) => `${iso(from + row * MINUTE_MS)},${values(row)}`)
  return [`Time,Temperature (${unit}),Humidity (%)`, ...lines].join('\r\n')
}

/** Neither the order of day and month nor the unit can be told. */
export const AMBIGUOUS = 'Time,Temperature\n03/02/2025 09:00,20.5\n03/02/2025 09:10,20.7\n03/02/2025 09:20,20.6\n'
