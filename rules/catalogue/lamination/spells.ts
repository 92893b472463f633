import type { Excursion } from '../../finding.ts'
import { round } from '../../numbers.ts'
import type { Observation } from '../../rule.ts'
import { iso } from '../../time.ts'

type Sample = Pick<Observation, 'sensor' | 'quantity' | 'ts' | 'value' | 'limit'>

const depth = ({ value, limit }: Sample): number => Math.abs(value - limit)

/** Gathers excursions past a limit that moves with the readings. It takes one series after another, each in time order. */
export class Spells {
  readonly #spells: { from: number; to: number; peak: Sample }[] = []
  #going = false

  broke(sample: Sample): void {
    const spell = this.#spells.at(-1)
    if (this.#going && spell?.peak.sensor === sample.sensor && spell.peak.quantity === sample.quantity) {
      spell.to = sample.ts
      if (depth(sample) > depth(spell.peak)) spell.peak = sample
    } else this.#spells.push({ from: sample.ts, to: sample.ts, peak: sample })
    this.#going = true
  }

  kept(): void {
    this.#going = false
  }

  excursions(): Excursion[] {
    return this.#spells
      .toSorted((a, b) => a.from - b.from)
      .map(({ from, to, peak: { sensor, quantity, value, limit } }) => ({
        sensor,
        quantity,
        from: iso(from),
        to: iso(to),
        peak: value,
        limit: round(limit),
      }))
  }
}
