import { z } from 'zod'
import { Id } from '../../../../rules/schemas/common.ts'

export const REQUEST_ID = {
  request_id: Id.optional().describe('Any text that is new for each entry. Sent again, the entry is recorded once'),
}
export const REPEAT = { repeat: z.boolean().describe('True if this request had been recorded already') }
