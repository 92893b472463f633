import { randomInt } from 'node:crypto'
import { Refusal } from '../../rules/schemas/problems.ts'
import type { LotStanding } from '../../rules/vessel/facts.ts'
import { judgeLot, samplingPlan } from '../../rules/vessel/production-lot.ts'
import type { ProductionLotInput } from '../../rules/vessel/schemas.ts'
import type { Database } from '../store/database.ts'
import { Register } from '../store/register.ts'
import type { Entries } from './entries.ts'
import type { VesselIndex } from './vessel-index.ts'

export type ProductionLot = LotStanding & { vessels: string[] }

function draw(vessels: string[], count: number): string[] {
  const left = [...vessels]
  return Array.from({ length: count }).flatMap(() => left.splice(randomInt(left.length), 1))
}

/** Lots for statistical verification. A lot never changes, so nobody can draw again until the sample suits. */
export class ProductionLots {
  readonly #db: Database
  readonly #entries: Entries
  readonly #index: VesselIndex
  readonly #register: Register<ProductionLotInput & { sample: string[] }>

  constructor(db: Database, entries: Entries, index: VesselIndex) {
    this.#db = db
    this.#entries = entries
    this.#index = index
    this.#register = new Register(db, 'production_lot')
  }

  create({ id, vessels }: ProductionLotInput, actor: string): void {
    if (this.#register.get(id)) throw new Refusal('conflict', `Production lot ${id} exists, and its sample has been drawn`)
    const problems = vessels.flatMap((vessel, at) => {
      const message = this.#objection(vessel)
      return message ? [{ path: `vessels[${at}]`, message }] : []
    })
    if (problems.length > 0) throw new Refusal('invalid', problems.slice(0, 20))
    this.#db.transaction(() => {
      this.#register.put({ id, vessels, sample: draw(vessels, samplingPlan(vessels.length).sample_size) }, actor)
      for (const vessel of vessels) this.#db.sql('INSERT INTO production_lot_vessels VALUES (?, ?)').run(vessel, id)
      this.#index.markStale(vessels)
    })
  }

  get(id: string): ProductionLot | undefined {
    const lot = this.#register.get(id)
    return lot && { ...this.#judge(lot), vessels: lot.vessels }
  }

  all(): LotStanding[] {
    return this.#register.all().map((lot) => this.#judge(lot))
  }

  of(vessel: string): LotStanding | null {
    const id = this.#idOf(vessel)
    const lot = id === undefined ? undefined : this.#register.get(id)
    return lot ? this.#judge(lot) : null
  }

  /** Does something to a vessel's examinations, and marks its whole lot if that changes the lot's result. */
  examining(vessel: string, work: () => void): void {
    const before = this.of(vessel)
    work()
    if (before && before.status !== this.of(vessel)?.status) this.#index.markStale(this.#register.get(before.id)?.vessels ?? [])
  }

  #judge({ id, vessels, sample }: ProductionLotInput & { sample: string[] }): LotStanding {
    return judgeLot({ id, size: vessels.length, sample }, (vessel) => this.#entries.inspections(vessel))
  }

  #idOf(vessel: string): string | undefined {
    return this.#db.sql<{ lot: string }>('SELECT lot FROM production_lot_vessels WHERE vessel = ?').get(vessel)?.lot
  }

  #objection(vessel: string): string | undefined {
    if (!this.#index.row(vessel)) return `There is no vessel "${vessel}"`
    if (this.#entries.all('release', vessel).length > 0) return `${vessel} has been released`
    const other = this.#idOf(vessel)
    return other && `${vessel} is in production lot ${other}`
  }
}
