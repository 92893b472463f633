import { z } from 'zod'
import { PRIORITIES } from '../../rules/alarm.ts'
import { Id, uniqueList } from '../../rules/schemas/common.ts'

const Address = z.string().trim().max(254).regex(z.regexes.html5Email, 'must be one e-mail address, such as qa@yard.example')
const Host = z
  .string()
  .trim()
  .regex(/^([\w-]+(\.[\w-]+)*\.?|[\da-f]*:[\da-f]*:[\da-f:.]*)$/i, 'must be a host name or an IP address, with no scheme or port')
const AfterMin = z.number().min(0).max(1440).describe('0 is at once. A later step is taken only while nobody has acknowledged the alarm')

const stepsOf = <Step extends z.ZodType<{ after_min: number }>>(step: Step) =>
  uniqueList(step, ({ after_min }) => `${after_min} min`)
    .min(1, 'must have a step')
    .max(5)

const common = {
  name: Id,
  enabled: z.boolean().default(true),
  min_priority: z.enum(PRIORITIES).default('high'),
  assets: z.array(Id).max(1000).default([]).describe('Empty means every asset'),
  warnings: z.boolean().default(false).describe('Also send trend warnings, whatever their priority'),
  ca: z
    .string()
    .max(20_000)
    .includes('-----BEGIN CERTIFICATE-----', 'must be a certificate in PEM form')
    .refine((pem) => !pem.includes('PRIVATE KEY'), 'must not hold a private key')
    .optional()
    .describe("The certificate to trust, for a server signed by the yard's own authority"),
}

const Email = z.strictObject({
  ...common,
  kind: z.literal('email'),
  host: Host,
  port: z.int().min(1).max(65_535),
  tls: z.enum(['starttls', 'tls', 'none']).default('starttls'),
  username: z.string().trim().min(1).max(254).optional(),
  from: Address,
  steps: stepsOf(z.strictObject({ after_min: AfterMin, to: z.array(Address).min(1, 'must name somebody').max(20) })),
})

const Webhook = z.strictObject({
  ...common,
  kind: z.literal('webhook'),
  steps: stepsOf(z.strictObject({ after_min: AfterMin })).default([{ after_min: 0 }]),
})

const KEPT = 'Never shown again. Left out of a change, it is kept'

export const ChannelInput = z.discriminatedUnion('kind', [
  Email.extend({ password: z.string().min(1).max(1000).optional().describe(KEPT) }),
  Webhook.extend({
    url: z
      .url({ protocol: /^https?$/, error: 'must be an address that starts with http:// or https://' })
      .max(2000)
      .optional()
      .describe(KEPT),
    secret: z.string().min(16, 'must be at least 16 characters').max(1000).optional().describe(KEPT),
  }),
])
export type ChannelInput = z.infer<typeof ChannelInput>

/** Many services put a key in a webhook's path, so only its origin is ever shown. */
const ShownWebhook = Webhook.extend({ origin: z.string() })
export type EmailSettings = z.infer<typeof Email>
export type Settings = EmailSettings | z.infer<typeof ShownWebhook>

export const Delivery = z.object({
  id: z.string(),
  channel: z.string(),
  channel_name: z.string(),
  recipient: z.string().nullable(),
  after_min: z.number(),
  alarms: z.array(z.string()),
  subject: z.string(),
  state: z.enum(['pending', 'sent', 'failed', 'cancelled']),
  attempts: z.int(),
  detail: z.string().nullable().describe('What the last attempt came to'),
  created_at: z.iso.datetime(),
  tried_at: z.iso.datetime().nullable(),
  next_at: z.iso.datetime().nullable(),
})
export type Delivery = z.infer<typeof Delivery>

const standing = { id: z.string(), last: Delivery.nullable().describe('A message that is being retried, or else the last one tried') }
export const ShownChannel = z.discriminatedUnion('kind', [Email.extend(standing), ShownWebhook.extend(standing)])
export type ShownChannel = z.infer<typeof ShownChannel>

export const TestResult = z.object({ ok: z.boolean(), deliveries: z.array(Delivery) })
export type TestResult = z.infer<typeof TestResult>
