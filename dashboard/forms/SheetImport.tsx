import { Alert, Anchor, Button, Group, NativeSelect, Stack, Text, TextInput } from '@mantine/core'
import { useDisclosure } from '@mantine/hooks'
import { notifications } from '@mantine/notifications'
import { useMutation } from '@tanstack/react-query'
import { useState } from 'react'
import type { Problem } from '../../rules/schemas/problems.ts'
import type { SheetReport } from '../../services/sheets/report.ts'
import { ApiError, api, apiUrl } from '../api/client.ts'
import { refresh } from '../api/queries.ts'
import { Dialog } from '../components/Dialog.tsx'
import { ActionButton, ErrorNote, Loading } from '../components/feedback.tsx'
import { DataTable } from './DataTable.tsx'
import { counted } from './days.ts'
import { FileDrop } from './FileDrop.tsx'
import { parseNumber } from './values.ts'

type Options = Record<string, string>
type Answer = (options: Options) => void

const KINDS = {
  lots: { noun: 'lot', column: 'Lot', help: 'A row for each lot. A blank cell leaves what is registered as it is.' },
  welders: { noun: 'welder', column: 'Welder', help: 'A row for each qualification. Those that the sheet leaves out are kept.' },
  thickness: {
    noun: 'survey',
    column: 'Area',
    help: 'A list or grid of thicknesses in millimetres. An Area column splits it into surveys.',
  },
}
const OUTCOMES = { created: 'New', updated: 'Changed', unchanged: 'No change' }
const ORDERS = { dmy: 'Day first', mdy: 'Month first', ymd: 'Year first' }
const TYPED: Record<string, string> = { area: 'Area', rule_thickness_mm: 'Rule thickness (mm)' }
const CODE_PAGES = [
  'windows-1252',
  'windows-1250',
  'windows-1251',
  'windows-1253',
  'windows-1254',
  'windows-1257',
  'shift_jis',
  'gb18030',
  'big5',
  'cp949',
]

const isQuestion = ({ path }: Problem): boolean => path === 'date_order' || path in TYPED || path.startsWith('answer.')

function TypedAnswer({ name, answer }: { name: string; answer: Answer }) {
  const [text, setText] = useState('')
  const [error, setError] = useState<string>()
  return (
    <form
      onSubmit={(event) => {
        event.preventDefault()
        const value = name === 'area' ? text : parseNumber(text)
        if (name === 'area' || (typeof value === 'number' && value > 0)) answer({ [name]: String(value) })
        else setError('Must be a number above 0, such as 6.5')
      }}
    >
      <Group gap="xs" align="flex-end">
        <TextInput label={TYPED[name]} required value={text} error={error} onChange={({ target }) => setText(target.value)} />
        <Button type="submit" variant="default">
          Continue
        </Button>
      </Group>
    </form>
  )
}

function Question({ problem: { path, message }, options, answer }: { problem: Problem; options: Options; answer: Answer }) {
  const listed = (word: string): Options => ({ [word]: [options[word] ?? [], path.replace('answer.', '')].flat().join() })
  const choices: [string, Options][] =
    path === 'date_order'
      ? Object.entries(ORDERS).map(([date_order, label]) => [label, { date_order }])
      : [
          ['Yes', listed('yes')],
          ['No', listed('no')],
        ]
  return (
    <Alert p="sm" bg="var(--hw-caution-tint)">
      <Text size="sm" mb="xs">
        {message}
      </Text>
      {path in TYPED ? (
        <TypedAnswer key={path} name={path} answer={answer} />
      ) : (
        <Group gap="xs">
          {choices.map(([label, given]) => (
            <Button key={label} variant="default" onClick={() => answer(given)}>
              {label}
            </Button>
          ))}
        </Group>
      )}
    </Alert>
  )
}

function Preview({ report, column, options, answer }: { report: SheetReport; column: string; options: Options; answer: Answer }) {
  const { items, ignored_columns, notes, encoding, sheets = [] } = report
  const remarks = [...(ignored_columns.length > 0 ? [`Not imported: ${ignored_columns.join(', ')}.`] : []), ...notes]
  const select = (name: string, label: string, data: (string | { value: string; label: string })[], value?: string) => (
    <NativeSelect w={240} label={label} data={data} value={value} onChange={({ target }) => answer({ [name]: target.value })} />
  )
  return (
    <>
      {remarks.length > 0 && (
        <Alert p="sm" bg="var(--hw-caution-tint)">
          {remarks.join(' ')}
        </Alert>
      )}
      {encoding && !encoding.startsWith('utf') && select('encoding', 'Encoding', [...new Set([...CODE_PAGES, encoding])], encoding)}
      {sheets.length > 1 && select('sheet', 'Sheet', [{ value: '', label: 'By its headings' }, ...sheets], options.sheet)}
      <DataTable
        label="Preview"
        rows={items.toSorted((a, b) => Number(a.outcome === 'unchanged') - Number(b.outcome === 'unchanged'))}
        rowKey={({ row }) => row}
        columns={[
          { title: 'Row', cell: ({ row }) => row },
          { title: column, cell: ({ id }) => <b style={{ whiteSpace: 'nowrap' }}>{id}</b> },
          { title: 'Result', cell: ({ outcome }) => OUTCOMES[outcome] },
          { title: 'Details', cell: ({ changes }) => changes.join(' · ') || undefined },
        ]}
      />
    </>
  )
}

interface Props {
  kind: keyof typeof KINDS
  /** Where the file is sent. */
  route: string
}

function Importer({ kind, route, close }: Props & { close(): void }) {
  const { noun, column, help } = KINDS[kind]
  const saving = useMutation({
    mutationFn: () => api.post<SheetReport>(route, file, options),
    async onSuccess({ items }) {
      notifications.show({ message: `${counted(items.filter(({ outcome }) => outcome !== 'unchanged').length, noun)} imported.` })
      await refresh()
      close()
    },
  })
  const preview = useMutation({
    mutationFn: (sent: { file: File; options: Options }) => api.post<SheetReport>(route, sent.file, { ...sent.options, dry_run: true }),
    onMutate: (): void => saving.reset(),
  })
  const { file, options = {} } = preview.variables ?? {}
  const answer: Answer = (given) => file && preview.mutate({ file, options: { ...options, ...given } })
  const question = preview.error instanceof ApiError ? preview.error.problems.find(isQuestion) : undefined
  const changed = preview.data?.items.filter(({ outcome }) => outcome !== 'unchanged').length
  return (
    <Stack>
      <Text size="sm">
        {help}{' '}
        <Anchor inherit underline="always" href={apiUrl(`/sheet-templates/${kind}`)} download>
          Download a template
        </Anchor>
      </Text>
      <FileDrop label="Spreadsheet" onFiles={([chosen]) => chosen && preview.mutate({ file: chosen, options: {} })}>
        {file?.name ?? 'or drop it here: .xlsx or CSV. You see what it changes before anything is saved.'}
      </FileDrop>
      {preview.isPending && <Loading />}
      {question ? <Question problem={question} options={options} answer={answer} /> : <ErrorNote error={preview.error ?? saving.error} />}
      {preview.data && <Preview report={preview.data} column={column} options={options} answer={answer} />}
      <Group justify="flex-end">
        <Button variant="default" onClick={close}>
          Cancel
        </Button>
        <ActionButton disabled={!changed} loading={saving.isPending} onClick={() => saving.mutate()}>
          {changed ? `Import ${counted(changed, noun)}` : changed === 0 ? 'Nothing to import' : 'Import'}
        </ActionButton>
      </Group>
    </Stack>
  )
}

/** A button that opens a dialog to preview a spreadsheet, answer what it leaves open, and import it. */
export function SheetImport(props: Props) {
  const [opened, { open, close }] = useDisclosure()
  const title = `Import ${KINDS[props.kind].noun}s`
  return (
    <>
      <ActionButton variant="default" onClick={open}>
        {title}
      </ActionButton>
      {opened && (
        <Dialog title={`${title} from a spreadsheet`} size="xl" onClose={close}>
          <Importer {...props} close={close} />
        </Dialog>
      )}
    </>
  )
}
