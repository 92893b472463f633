import { z } from 'zod'
import { Id } from '../../../rules/schemas/common.ts'
import type { Role } from '../../auth/roles.ts'
import { STAFF } from '../../auth/roles.ts'
import type { Core } from '../../core.ts'
import { type Attachment, Attachments } from '../../store/attachments.ts'
import { found, HttpError } from '../problem.ts'
import { defineRoute, type Route } from '../route.ts'
import { ById, Instant, listOf, whole } from '../schemas.ts'

const ANY_FILE = 'application/octet-stream'

export const AttachmentItem = z.object({
  id: z.string(),
  filename: z.string(),
  media_type: z.string(),
  sha256: z.string(),
  size_bytes: z.int(),
  attached_at: Instant,
  attached_by: z.string(),
}) satisfies z.ZodType<Attachment>

export const Filename = z
  .string()
  .trim()
  .min(1, 'must not be empty')
  .max(255, 'must be at most 255 characters')
  .regex(/^[^\p{Cc}\p{Cs}\p{Bidi_Control}]*$/u, 'must not hold control characters')

/** `curl --data-binary` calls every file a form, which says nothing about it. */
function mediaTypeOf(header = ''): string {
  const type = /^[\w.+-]{1,127}\/[\w.+-]{1,127}/.exec(header)?.[0].toLowerCase()
  return type && type !== 'application/x-www-form-urlencoded' ? type : ANY_FILE
}

interface Holder {
  /** The owner's kind, such as `lot`. */
  kind: string
  /** The path of one owner, ending in `:id`. */
  path: string
  /** Who may attach. */
  roles: readonly Role[]
  find(core: Core, id: string): unknown
}

/** The routes that attach, list and download the files of one kind of owner. */
export function attachmentRoutes({ kind, path, roles, find }: Holder): Route[] {
  function ownerOf(core: Core, id: string): { kind: string; id: string } {
    found(find(core, id), kind, id)
    return { kind, id }
  }
  return [
    defineRoute({
      method: 'post',
      path: `${path}/attachments`,
      summary: `Attach a file to a ${kind}. The body is the file's bytes`,
      roles,
      status: 201,
      accepts: ['*/*'],
      params: ById,
      query: z.object({ filename: Filename }),
      response: AttachmentItem,
      handler({ core, params: { id }, query: { filename }, upload: content, request, user }) {
        const media_type = mediaTypeOf(request.headers['content-type'])
        if (media_type === 'multipart/form-data') throw new HttpError(415, "Send the file's own bytes as the body, not a form")
        return new Attachments(core.db).add(ownerOf(core, id), { filename, media_type, content }, user.name)
      },
    }),
    defineRoute({
      method: 'get',
      path: `${path}/attachments`,
      summary: `The files attached to a ${kind}, oldest first`,
      roles: STAFF,
      params: ById,
      response: listOf(AttachmentItem),
      handler: ({ core, params: { id } }) => whole(new Attachments(core.db).list(ownerOf(core, id))),
    }),
    defineRoute({
      method: 'get',
      path: `${path}/attachments/:attachment`,
      summary: `Download a file attached to a ${kind}`,
      roles: STAFF,
      params: ById.extend({ attachment: Id }),
      // Whatever the file claims to be, a browser only saves it.
      produces: ANY_FILE,
      async handler({ core, params }) {
        const attachments = new Attachments(core.db)
        const attachment = found(attachments.get(ownerOf(core, params.id), params.attachment), 'attachment', params.attachment)
        return { content: await attachments.read(attachment), filename: attachment.filename }
      },
    }),
  ]
}
