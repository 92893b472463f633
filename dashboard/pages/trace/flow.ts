import type { Source, TraceAnswer, TracedLot } from '../../../services/trace/schemas.ts'
import { path } from '../../api/client.ts'
import { label } from '../../format/values.ts'
import { KINDS, type TraceParams, traceAddress } from './address.ts'

export interface FlowNode {
  caption: string
  name: string
  href: string
  /** Drawn with a heavy frame and a mark. The caption says why. */
  alert?: boolean
  /** How many vessels flow into it. */
  weight?: number
  /** Two nodes may share a child. */
  children: FlowNode[]
}

export const vesselCount = (count: number): string => `${count.toLocaleString('en')} ${count === 1 ? 'vessel' : 'vessels'}`
export const shelfOf = ({ state, location }: NonNullable<TracedLot['sample']>): string =>
  state === 'disposed' ? 'Disposed of' : (location ?? 'Not stated')
export const lotAddress = ({ id, registered }: TracedLot): string => (registered ? path`/lots/${id}` : traceAddress({ lot: id }))
export const sourceAddress = ({ kind, id, revision, sensor }: Omit<Source, 'runs'>): string =>
  traceAddress({ [kind]: id, revision, sensor })

export function nameOf({ id, revision, sensor }: { id: string; revision?: string | number; sensor?: string | number }): string {
  if (revision !== undefined) return `${id}, revision ${revision}`
  return sensor === undefined ? id : `${id}, sensor ${sensor}`
}

function lotNode(lot: TracedLot, href: string, children: FlowNode[]): FlowNode {
  const caption = lot.quarantined ? 'Lot in quarantine' : lot.registered ? 'Lot' : 'Lot, not registered'
  return { caption, name: lot.id, href, alert: lot.quarantined || !lot.registered, children }
}

/** Vessels are grouped by state, so that a thousand take no more room than twenty. */
function stateNodes({ states, lots }: TraceAnswer, params: TraceParams): FlowNode[] {
  const recall = lots.length > 0 && lots.every(({ quarantined }) => quarantined)
  return states.map(({ state, count, flagged, first }) => {
    const href = traceAddress({ ...params, state })
    const named = count > first.length ? first.slice(0, -1) : first
    const children = named.map((id): FlowNode => ({ caption: 'Vessel', name: id, href: path`/vessels/${id}`, children: [] }))
    if (count > named.length)
      children.push({ caption: 'In the table', name: `${(count - named.length).toLocaleString('en')} more`, href, children: [] })
    const recalled = recall && state === 'released'
    const caption = recalled ? 'Released, to recall' : `${label(state)}${flagged > 0 ? `, ${flagged} flagged` : ''}`
    return { caption, name: vesselCount(count), href, alert: flagged > 0 || state === 'on_hold', weight: count, children }
  })
}

function forward(answer: TraceAnswer, params: TraceParams): FlowNode {
  const { subject, lots } = answer
  const states = stateNodes(answer, params)
  const lotNodes = lots.map((lot) => lotNode(lot, lotAddress(lot), states))
  const sample = lots[0]?.sample
  if (sample) return { caption: 'Sample', name: sample.id, href: traceAddress({ sample: sample.id }), children: lotNodes }
  const href = traceAddress({ ...params, state: undefined })
  return lotNodes[0] ?? { caption: KINDS[subject.kind], name: nameOf({ ...params, id: subject.id }), href, children: states }
}

function sampleNodes(lot: TracedLot): FlowNode[] {
  if (!lot.sample) return []
  const shelf = { caption: 'Shelf', name: shelfOf(lot.sample), href: lotAddress(lot), alert: lot.sample.location === null, children: [] }
  return [{ caption: 'Sample', name: lot.sample.id, href: traceAddress({ sample: lot.sample.id }), children: [shelf] }]
}

function sourceNodes(sources: Source[]): FlowNode[] {
  const assets = new Set(sources.filter(({ kind }) => kind === 'asset').map(({ id }) => id))
  const sensorsOf = (asset: string): FlowNode[] =>
    sources.flatMap((one) =>
      one.id === asset && one.sensor ? { caption: 'Sensor', name: one.sensor, href: sourceAddress(one), children: [] } : [],
    )
  return [
    ...sources
      .filter(({ kind }) => kind !== 'lot' && kind !== 'asset')
      .map((one) => ({
        caption: one.revision ? `Recipe, revision ${one.revision}` : KINDS[one.kind],
        name: one.id,
        href: sourceAddress(one),
        children: [],
      })),
    ...[...assets].map((asset) => ({ caption: KINDS.asset, name: asset, href: traceAddress({ asset }), children: sensorsOf(asset) })),
  ]
}

function backward({ subject: { id }, lots, sources }: TraceAnswer): FlowNode {
  const materials = lots.map((lot) => lotNode(lot, traceAddress({ lot: lot.id }), sampleNodes(lot)))
  return { caption: 'Vessel', name: id, href: path`/vessels/${id}`, children: [...materials, ...sourceNodes(sources)] }
}

export const flowOf = (answer: TraceAnswer, params: TraceParams): FlowNode =>
  answer.subject.kind === 'vessel' ? backward(answer) : forward(answer, params)

export interface Place {
  column: number
  row: number
}

/** Side by side, a node is level with its first child. `stacked` gives each node a row of its own, as in an outline. */
export function placesOf(root: FlowNode, stacked: boolean): Map<FlowNode, Place> {
  const places = new Map<FlowNode, Place>()
  function place(nodes: FlowNode[], column: number, top: number): number {
    const shared = nodes.length > 1 && nodes.every(({ children }) => children === nodes[0]?.children)
    if (shared) {
      for (const [index, node] of nodes.entries()) places.set(node, { column, row: top + index })
      return Math.max(top + nodes.length, place(nodes[0]?.children ?? [], column + 1, stacked ? top + nodes.length : top))
    }
    return nodes.reduce((row, node) => {
      places.set(node, { column, row })
      return Math.max(row + 1, place(node.children, column + 1, stacked ? row + 1 : row))
    }, top)
  }
  place([root], 0, 0)
  return places
}
