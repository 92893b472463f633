import { NativeSelect, Text } from '@mantine/core'
import type { RuleEntry } from '../../../rules/catalogue/describe.ts'
import { useFormField } from '../../forms/Form.tsx'
import { FieldGrid, ListField, NumberField, TextField } from '../../forms/fields.tsx'
import { Panel } from '../../forms/Panel.tsx'
import { figureLabel } from './describe.ts'
import type { Draft, LimitRow, WaiverRow } from './draft.ts'

/** Offers each rule once. Another rule starts the row afresh, since its figures differ. */
function RuleSelect({ row, rules, rows }: { row: string; rules: RuleEntry[]; rows: { rule?: string }[] }) {
  const { value, set } = useFormField<{ rule?: string }>(row)
  const free = rules.filter(({ id }) => id === value?.rule || !rows.some(({ rule }) => rule === id))
  const data = [{ value: '', label: '' }, ...free.map(({ id, title }) => ({ value: id, label: title }))]
  return <NativeSelect label="Rule" required data={data} value={value?.rule ?? ''} onChange={({ target }) => set({ rule: target.value })} />
}

function Figures({ row, limit, rule }: { row: string; limit: LimitRow; rule: RuleEntry }) {
  const loosens = rule.figures.some(({ name, value, source, stricter, bound }) => {
    const [own, furthest] = [limit.figures?.[name] ?? value, source === 'class' ? value : bound]
    return furthest !== undefined && (stricter === 'lower' ? own > furthest : own < furthest)
  })
  return (
    <>
      {rule.figures.map(({ name, value, source, bound }) => (
        <NumberField
          key={name}
          name={`${row}.figures.${name}`}
          label={figureLabel(name)}
          description={`${source === 'class' ? 'Class figure' : 'Yard default'}: ${value}${bound === undefined ? '' : `. Outer bound: ${bound}`}`}
        />
      ))}
      {(loosens || limit.approval_reference !== undefined) && (
        <TextField
          name={`${row}.approval_reference`}
          label="Approval reference"
          required={loosens}
          description={loosens && 'This is looser than a yard may allow by itself'}
        />
      )}
    </>
  )
}

export function DepartureFields({ draft: { process, limits = [], waivers = [] }, rules }: { draft: Partial<Draft>; rules: RuleEntry[] }) {
  const own = rules.filter(({ group }) => group === process || group === 'every_run')
  return (
    <>
      <Panel title="Own limits">
        <Text size="sm" c="dimmed">
          Figures that replace a rule's own for this recipe.
        </Text>
        <ListField<LimitRow> name="limits" noun="limit" blank={{}}>
          {(row, limit) => {
            const rule = own.find(({ id }) => id === limit.rule)
            return (
              <FieldGrid>
                <RuleSelect row={row} rows={limits} rules={own.filter(({ figures }) => figures.length > 0)} />
                {rule && <Figures row={row} limit={limit} rule={rule} />}
              </FieldGrid>
            )
          }}
        </ListField>
      </Panel>
      <Panel title="Waivers">
        <Text size="sm" c="dimmed">
          For what the yard does not record. A waiver never hides a failure.
        </Text>
        <ListField<WaiverRow> name="waivers" noun="waiver" blank={{}}>
          {(row) => (
            <>
              <RuleSelect row={row} rows={waivers} rules={own.filter(({ waivable }) => waivable)} />
              <TextField name={`${row}.why`} label="Reason" required />
            </>
          )}
        </ListField>
      </Panel>
    </>
  )
}
