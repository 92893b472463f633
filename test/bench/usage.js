// What a process has used, from Linux's /proc.
import { readFileSync } from 'node:fs'

const TICKS_A_SECOND = 100

const megabytes = (pid, field) =>
  (Number(new RegExp(`${field}:\\s*(\\d+)`).exec(readFileSync(`/proc/${pid}/status`, 'utf8'))[1]) * 1024) / 1e6

export const residentMb = (pid) => megabytes(pid, 'VmRSS')
export const peakMb = (pid) => megabytes(pid, 'VmHWM')

/** User and system time of all its threads. */
export function cpuSeconds(pid) {
  const [user, system] = readFileSync(`/proc/${pid}/stat`, 'utf8').split(') ')[1].split(' ').slice(11, 13)
  return (Number(user) + Number(system)) / TICKS_A_SECOND
}
