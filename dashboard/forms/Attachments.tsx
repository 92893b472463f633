import { Anchor, Image, Stack } from '@mantine/core'
import { useMutation } from '@tanstack/react-query'
import { api, apiUrl } from '../api/client.ts'
import { refresh, useApi } from '../api/queries.ts'
import { ErrorNote, Loaded } from '../components/feedback.tsx'
import { useTime } from '../format/time.ts'
import { DataTable } from './DataTable.tsx'
import { FileDrop } from './FileDrop.tsx'

interface Attachment {
  id: string
  filename: string
  media_type: string
  size_bytes: number
  attached_at: string
  attached_by: string
}

const PHOTO = /^image\/(jpeg|png|webp|gif|avif)$/

const sizeOf = (bytes: number): string => (bytes < 2 ** 20 ? `${Math.ceil(bytes / 1024)} KiB` : `${(bytes / 2 ** 20).toFixed(1)} MiB`)

/** Tries every file, and names those that were refused. */
async function upload(route: string, files: File[]): Promise<void> {
  const refused: string[] = []
  for (const file of files)
    await api
      .post(route, file, { filename: file.name })
      .catch((error: Error) => refused.push(`${file.name} was not attached. ${error.message}`))
  if (refused.length > 0) throw new Error(refused.join('; '))
}

/** The files of `owner`, a route such as `/lots/PE-1`, with a place to drop more. */
export function Attachments({ owner, canAttach }: { owner: string; canAttach: boolean }) {
  const route = `${owner}/attachments`
  const files = useApi<{ items: Attachment[] }>(route)
  const { dateTime } = useTime()
  const sending = useMutation({ mutationFn: (chosen: File[]) => upload(route, chosen), onSettled: () => refresh(owner) })
  return (
    <Stack gap="xs">
      <Loaded query={files}>
        {({ items }) => (
          <DataTable
            label="Attached files"
            rows={items}
            rowKey={({ id }) => id}
            empty="No file is attached."
            columns={[
              {
                title: 'File',
                cell: ({ id, filename, media_type }) => (
                  <Anchor inherit href={apiUrl(`${route}/${id}`)} download>
                    {PHOTO.test(media_type) && (
                      <Image src={apiUrl(`${route}/${id}`)} alt="" loading="lazy" w={128} h={96} radius="sm" mb={4} />
                    )}
                    {filename}
                  </Anchor>
                ),
              },
              { title: 'Size', cell: ({ size_bytes }) => sizeOf(size_bytes) },
              { title: 'Attached', cell: ({ attached_at, attached_by }) => `${dateTime(attached_at)} by ${attached_by}` },
            ]}
          />
        )}
      </Loaded>
      {canAttach && (
        <FileDrop label="Attach files" multiple loading={sending.isPending} onFiles={sending.mutate}>
          or drop them here. An attached file cannot be removed.
        </FileDrop>
      )}
      <ErrorNote error={sending.error} />
    </Stack>
  )
}
