import { createHash } from 'node:crypto'
import type { Period, RandomPick } from '../../rules/audit/schemas.ts'
import { Refusal } from '../../rules/schemas/problems.ts'
import { samplingPlan } from '../../rules/vessel/production-lot.ts'
import { MAX_LOT_SIZE } from '../../rules/vessel/schemas.ts'

const hex = (text: string): string => createHash('sha256').update(text).digest('hex')
/** The order of `LC_ALL=C sort`, which no locale changes. */
const byBytes = (a: string, b: string): number => Buffer.compare(Buffer.from(a), Buffer.from(b))

/** The vessels whose SHA-256 of `seed:id` is lowest, as many as the plan asks for. */
export function pickVessels(vessels: string[], seed: string): Omit<RandomPick, keyof Period> {
  if (vessels.length > MAX_LOT_SIZE)
    throw new Refusal('invalid', `The plan ends at ${MAX_LOT_SIZE} vessels, and the period has ${vessels.length}. Choose a shorter one`)
  const population = vessels.toSorted(byBytes)
  const plan = samplingPlan(population.length)
  const ranked = population.map((id) => ({ id, rank: hex(`${seed}:${id}`) })).sort((a, b) => (a.rank < b.rank ? -1 : 1))
  const population_digest = hex(population.map((id) => `${id}\n`).join(''))
  return { seed, population, population_digest, plan, items: ranked.slice(0, plan.sample_size) }
}
