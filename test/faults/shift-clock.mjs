// Loaded into a child with --import. Moves its wall clock, and no other, by the milliseconds in the file CLOCK_SHIFT_FILE.
import { readFileSync } from 'node:fs'

const RealDate = Date
let shift_ms = 0
setInterval(() => {
  shift_ms = Number.parseInt(readFileSync(process.env.CLOCK_SHIFT_FILE, 'utf8'), 10) || shift_ms
}, 20).unref()

const now = () => RealDate.now() + shift_ms
globalThis.Date = new Proxy(RealDate, {
  construct: (target, args, newTarget) => Reflect.construct(target, args.length > 0 ? args : [now()], newTarget),
  get: (target, name) => (name === 'now' ? now : target[name]),
})
