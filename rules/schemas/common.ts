import { z } from 'zod'

export const MAX_ID_LENGTH = 128

/** The yard's own text. A bare number, as a PLC or a YAML file gives it, is read as its digits. */
export const Id = z.preprocess(
  (value) => (Number.isSafeInteger(value) ? String(value) : value),
  z
    .string()
    .trim()
    .min(1, 'must not be empty')
    .max(MAX_ID_LENGTH, `must be at most ${MAX_ID_LENGTH} characters`)
    .regex(/^[^\p{Cc}\p{Cs}]*$/u, 'must not hold control characters'),
)

/** An id that is also one level of an MQTT topic. */
export const TopicId = Id.refine((id) => !/[/+#]/.test(id), 'is part of an MQTT topic, so it cannot hold /, + or #')

export const Text = z.preprocess(
  (value) => (typeof value === 'number' ? String(value) : value),
  z.string().trim().min(1, 'must not be empty').max(2000),
)

/** A whole day in the yard's time zone. */
export const Day = z.iso.date('must be a date such as 2026-03-31')

export const Positive = z.number().positive()

export const Range = z.tuple([z.number(), z.number()]).refine(([low, high]) => low <= high, 'must be [lowest, highest]')

/** A list in which no two entries share a key. The error points at the second one. */
export function uniqueList<T extends z.ZodType>(item: T, key: (entry: z.output<T>) => string): z.ZodArray<T> {
  return z.array(item).superRefine((entries, context) => {
    const seen = new Set<string>()
    entries.forEach((entry, index) => {
      if (seen.has(key(entry))) context.addIssue({ code: 'custom', path: [index], message: `"${key(entry)}" is listed twice` })
      seen.add(key(entry))
    })
  })
}
