import { fstatSync, writeSync } from 'node:fs'
import { type DestinationStream, type Logger, pino } from 'pino'

const STDOUT = 1

/** On a full disk pino's own writer throws, and then blocks the exit until there is room. Losing the line is better. */
const logFile: DestinationStream = {
  write(line) {
    try {
      writeSync(STDOUT, line)
    } catch {
      // There is nowhere left to say so, and /readyz names the full disk.
    }
  },
}

/** The service's log: JSON lines on standard output. */
export const openLog = (level: string): Logger =>
  pino({ level, base: undefined, timestamp: pino.stdTimeFunctions.isoTime }, fstatSync(STDOUT).isFile() ? logFile : undefined)
