// Loopback ports for servers that bind later, or stop and start again. Until they do, nothing else must be handed their port.
import { randomInt } from 'node:crypto'
import { once } from 'node:events'
import { connect, createServer } from 'node:net'

/** Below the ports that a system gives to `listen(0)` and to outgoing connections, which begin at 32768 on Linux. */
const FIRST_PORT = 20_000
const PORTS_PER_WORKER = 1500
const WORKERS = 8

const firstOwnPort = FIRST_PORT + (Number(process.env.VITEST_POOL_ID ?? 0) % WORKERS) * PORTS_PER_WORKER
const untried = Array.from({ length: PORTS_PER_WORKER }, (_, offset) => firstOwnPort + offset)

async function canBind(port: number): Promise<boolean> {
  const server = createServer().listen(port, '127.0.0.1')
  try {
    await once(server, 'listening')
  } catch {
    return false
  }
  await once(server.close(), 'close')
  return true
}

/** Never the same twice in a test file, nor one of another worker's. The pick is random, for the sake of a second run on the machine. */
export async function freePort(): Promise<number> {
  while (untried.length > 0) {
    const [port] = untried.splice(randomInt(untried.length), 1)
    if (await canBind(port)) return port
  }
  throw new Error(`None of the ${PORTS_PER_WORKER} ports from ${firstOwnPort} is free`)
}

export async function isListening(port: number): Promise<boolean> {
  const socket = connect(port, '127.0.0.1')
  try {
    await once(socket, 'connect')
    return true
  } catch {
    return false
  } finally {
    socket.destroy()
  }
}
