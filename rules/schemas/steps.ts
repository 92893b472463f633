import { z } from 'zod'
import { Id, Positive } from './common.ts'

const MAX_STEPS = 500

const Path = z.string().trim().min(1).max(500).optional().describe('Where the tag is in the payload. Left out for a bare number')

/** One spelling for a tag's value, so that 20, "20" and "20.0" are one step, and so are "Heat" and "HEAT". */
export function stepKey(value: number | string): string {
  const text = String(value).trim().toLowerCase()
  return /^[+-]?\d+([.,]\d+)?$/.test(text) ? String(Number(text.replace(',', '.'))) : text
}

export const Steps = z.strictObject({
  path: Path,
  map: z
    .record(z.string(), Id)
    .superRefine((map, context) => {
      const values = Object.keys(map)
      const refuse = (message: string, ...path: string[]) => context.addIssue({ code: 'custom', path, message })
      if (values.length > MAX_STEPS) return refuse(`must have at most ${MAX_STEPS} values`)
      const keys = values.map(stepKey)
      for (const [index, value] of values.entries())
        if (keys.indexOf(stepKey(value)) < index) refuse('is the same value as an earlier one', value)
      for (const [value, step] of Object.entries(map))
        if (/^(idle|charging|running|ended|aborted)$/i.test(step) && step !== step.toLowerCase()) refuse('must be in lower case', value)
      const meanings = Object.values(map)
      if (!meanings.some((step) => step === 'idle' || step === 'ended')) refuse('needs a value that means idle or ended')
      if (meanings.every((step) => ['idle', 'charging', 'ended', 'aborted'].includes(step)))
        refuse('needs a value that means a phase, or running')
    })
    .describe('What each value means: idle, charging, a phase name, running (a seam with no phases), ended or aborted'),
})
export type Steps = z.infer<typeof Steps>

export const Weighing = z.strictObject({
  path: Path,
  unit: z.enum(['kg', 'g', 'lb']).optional().describe('kg if left out'),
  capture: z.enum(['auto', 'button']).optional().describe('auto if left out: each load is recorded once it has settled'),
  settle_s: Positive.max(60).optional().describe('How long the value must hold; 3 if left out'),
  resolution_kg: Positive.optional().describe("The scale's division. Left out, it is taken from the decimals that the scale sends"),
  empty_kg: Positive.optional().describe('At or below this the scale is empty; 0.5 if left out'),
})
export type Weighing = z.infer<typeof Weighing>
