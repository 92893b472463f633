import { useEffect, useEffectEvent, useState, useSyncExternalStore } from 'react'
import { io, type Socket } from 'socket.io-client'
import { SECOND_MS } from '../../rules/time.ts'
import type { ClientEvents, Role, ServerEvents } from '../../services/api/wire.ts'
import { ApiError, path } from '../api/client.ts'
import { checkSession, queryClient, refresh } from '../api/queries.ts'
import { hasRole } from '../api/session.ts'
import { fromSnapshot, type LiveState, withAlarm, withReadings, withRun } from './state.ts'

const RETRY_MS = 2 * SECOND_MS
/** Silence is counted in ticks rather than by the clock, so that a page that was itself busy does not blame the network. */
const TICK_MS = 500
const LOST_TICKS = 8
/** A connection that brings no snapshot for this long is given up for a new one. */
const STUCK_TICKS = 40

const socket: Socket<ServerEvents, ClientEvents> = io({
  autoConnect: false,
  reconnectionDelay: 500,
  reconnectionDelayMax: RETRY_MS,
  timeout: 8 * SECOND_MS,
  // A dead network leaves requests hanging, and they would use up the few connections that a browser allows for polling.
  transports: ['websocket', 'polling'],
  tryAllTransports: true,
})
const listeners = new Set<() => void>()
let state: LiveState | undefined
let wanted = false
let silentTicks = 0

function set(next: LiveState | undefined): void {
  state = next
  for (const listener of listeners) listener()
}

function subscribe(listener: () => void): () => void {
  listeners.add(listener)
  return () => listeners.delete(listener)
}

/** The time by the service's clock. */
export const serviceNow = (): number => Date.now() + (state?.clockOffsetMs ?? 0)

function onLost(): void {
  if (state?.online) set({ ...state, online: false, lostAt: serviceNow() - silentTicks * TICK_MS })
  if (socket.active || !wanted) return
  // Socket.IO gives up when the server itself turns it away. That may be a revoked session or only a shutdown.
  void checkSession()
  setTimeout(() => wanted && !socket.active && socket.connect(), RETRY_MS)
}

/** Socket.IO leaves an unanswered handshake open, and a browser holds every later WebSocket to that host behind it. */
function dropTransport(): void {
  socket.io.engine?.transport.close()
}

function onTick(): void {
  silentTicks++
  if (state?.online ? silentTicks < LOST_TICKS : silentTicks % STUCK_TICKS !== 0) return
  socket.disconnect()
  dropTransport()
  socket.connect()
}

/** A request that hangs on the dead connection must not be waited for. */
async function readAgain(): Promise<void> {
  await queryClient.cancelQueries({ predicate: ({ queryKey }) => String(queryKey[0]).startsWith('/') })
  await refresh()
}

// Whichever button or key sends it, an action is refused while what it would act on may be stale.
queryClient.getMutationCache().config.onMutate = () => {
  if (state?.online === false) throw new ApiError(0, 'The connection is lost, so nothing was sent. Try again when it is back.')
}

socket.onAny(() => {
  silentTicks = 0
})
socket.on('pulse', (now) => {
  const clockOffsetMs = now - Date.now()
  if (state && Math.abs(clockOffsetMs - state.clockOffsetMs) > SECOND_MS) set({ ...state, clockOffsetMs })
})
socket.on('snapshot', (snapshot) => {
  const wasLost = state?.online === false
  set(fromSnapshot(snapshot, Date.now()))
  const assets = snapshot.assets.map(({ id }) => id)
  socket.emit('watch', assets)
  void (wasLost ? readAgain() : refresh())
})
socket.on('alarm', (alarm) => {
  set(state && withAlarm(state, alarm))
  void refresh('/alarms')
})
socket.on('run', (run) => {
  set(state && withRun(state, run))
  void refresh(path`/runs/${run.id}`)
})
socket.on('faults', (faults) => set(state && { ...state, faults }))
socket.on('readings', (readings) => set(state && withReadings(state, readings)))
socket.on('disconnect', onLost)
socket.on('connect_error', onLost)
socket.io.on('error', dropTransport)

/** Holds the connection open while mounted. True once the first snapshot is in. */
export function useConnection(): boolean {
  useEffect(() => {
    wanted = true
    silentTicks = 0
    socket.connect()
    const timer = setInterval(onTick, TICK_MS)
    return () => {
      clearInterval(timer)
      wanted = false
      socket.disconnect()
      set(undefined)
    }
  }, [])
  return useSyncExternalStore(subscribe, () => state !== undefined)
}

/** One field of the live state. The component renders again only when that field changes. */
export function useLive<Field extends keyof LiveState>(field: Field): LiveState[Field] {
  return useSyncExternalStore(subscribe, () => {
    if (!state) throw new Error('Live state is only available inside the shell')
    return state[field]
  })
}

/** Calls `handle` for each such event while mounted. */
export function useLiveEvent<Name extends keyof ServerEvents>(
  name: Name,
  handle: (payload: Parameters<ServerEvents[Name]>[0]) => void,
): void {
  const listener = useEffectEvent(handle)
  useEffect(() => {
    const untyped: Socket = socket
    untyped.on<string>(name, listener)
    return () => void untyped.off<string>(name, listener)
  }, [name])
}

/** The service's time, ticking once a second. */
export function useNow(): number {
  const [now, setNow] = useState(serviceNow)
  useEffect(() => {
    const timer = setInterval(() => setNow(serviceNow()), SECOND_MS)
    return () => clearInterval(timer)
  }, [])
  return now
}

export const useHasRole = (...roles: Role[]): boolean => hasRole(useLive('user'), roles)
