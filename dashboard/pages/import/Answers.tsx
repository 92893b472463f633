import { NativeSelect, SimpleGrid } from '@mantine/core'
import type { Problem } from '../../../rules/schemas/problems.ts'
import { useLive } from '../../live/store.ts'
import type { Answerable, Choices } from './choices.ts'

const same = (names: string[]): Record<string, string> => Object.fromEntries(names.map((name) => [name, name]))

const FIELDS: [name: Answerable, label: string, answers: Record<string, string>][] = [
  ['date_order', 'Date order', { dmy: 'Day, month, year', mdy: 'Month, day, year', ymd: 'Year, month, day' }],
  ['unit', 'Temperature unit', { c: '°C', f: '°F' }],
  ['timezone', 'Zone, if the file names none', same([...new Set(['UTC', ...Intl.supportedValuesOf('timeZone')])])],
  ['decimal', 'Decimal mark', { '.': 'Point', ',': 'Comma' }],
  [
    'encoding',
    'Encoding',
    same([
      'utf-8',
      'utf-16le',
      ...[1250, 1251, 1252, 1253, 1254, 1257].map((page) => `windows-${page}`),
      'shift_jis',
      'gbk',
      'big5',
      'euc-kr',
    ]),
  ],
]

export const hasField = ({ path }: Problem): boolean => FIELDS.some(([name]) => name === path)

/** The options of an import, each with the question that it would settle. */
export function Answers({
  choices,
  questions,
  onChange,
}: {
  choices: Choices
  questions: Problem[]
  onChange(change: Partial<Choices>): void
}) {
  const timezone = useLive('timezone')
  return (
    <SimpleGrid cols={{ base: 1, xs: 2, md: 3, xl: 5 }}>
      {FIELDS.map(([name, label, answers]) => {
        const question = questions.find(({ path }) => path === name)?.message
        const unsaid = question ? 'Choose…' : name === 'timezone' ? `The yard's (${timezone})` : 'As the file shows'
        return (
          <NativeSelect
            key={name}
            label={label}
            error={question}
            data={Object.entries({ '': unsaid, ...answers }).map(([value, label]) => ({ value, label }))}
            value={choices[name] ?? ''}
            onChange={({ target }) => onChange({ [name]: target.value })}
          />
        )
      })}
    </SimpleGrid>
  )
}
