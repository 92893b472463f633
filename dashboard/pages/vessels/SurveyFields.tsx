import { Alert, Button, Card, Group, Stack, Text, Textarea } from '@mantine/core'
import { useEffect, useRef, useState } from 'react'
import { round, sum } from '../../../rules/numbers.ts'
import { GRADES } from '../../../rules/schemas/lot.ts'
import { type Answers, readSurvey, type SurveyReading } from '../../../rules/survey-text.ts'
import { Scantling } from '../../../rules/vessel/schemas.ts'
import { judgeSurvey, SURVEY_POINTS } from '../../../rules/vessel/thickness.ts'
import { StatusBadge } from '../../components/badges.tsx'
import { Facts } from '../../forms/DataTable.tsx'
import { useFormField } from '../../forms/Form.tsx'
import { CheckField, FieldGrid, NumberField, SelectField } from '../../forms/fields.tsx'
import type { Draft } from './answers.ts'

function PointsField() {
  const { value, error, set } = useFormField<number[]>('points_mm')
  const [{ text, answers, reading }, setTyped] = useState<{ text: string; answers: Answers; reading?: SurveyReading }>({
    text: value?.join(' ') ?? '',
    answers: {},
  })
  const box = useRef<HTMLTextAreaElement>(null)
  function read(text: string, answers: Answers): void {
    const reading = text.trim() ? readSurvey(text, answers) : undefined
    setTyped({ text, answers, reading })
    set(reading && 'points_mm' in reading ? reading.points_mm : undefined)
  }
  const question = reading && 'question' in reading ? reading.question : undefined
  const fault = reading && 'error' in reading ? reading.error : undefined
  const leftOut = reading && 'left_out' in reading ? reading.left_out : []
  useEffect(() => box.current?.setCustomValidity(question ? 'Answer the question below first.' : (fault ?? '')), [question, fault])
  return (
    <>
      <Textarea
        ref={box}
        label="Thicknesses (mm)"
        description={`At least ${SURVEY_POINTS}. Type them with spaces between, or paste a row, a column or a grid from a spreadsheet.`}
        required
        rows={5}
        value={text}
        error={fault ?? error}
        onChange={({ target }) => read(target.value, {})}
      />
      {question && (
        <Alert p="sm" bg="var(--hw-caution-tint)">
          <Group gap="xs">
            {question.text}
            {[true, false].map((answer) => (
              <Button key={String(answer)} variant="default" size="xs" onClick={() => read(text, { ...answers, [question.key]: answer })}>
                {answer ? 'Yes' : 'No'}
              </Button>
            ))}
          </Group>
        </Alert>
      )}
      {leftOut.length > 0 && <Text size="sm">Not taken as thicknesses: {leftOut.join('; ')}.</Text>}
    </>
  )
}

/** Judged by the rule that will judge it once it is saved. */
function Preview({ draft: { points_mm, computed, area = 'the area', ...draft } }: { draft: Draft }) {
  if (!points_mm) return null
  const scantling = computed ? Scantling.safeParse(draft.scantling).data : undefined
  const rule_thickness_mm = !computed && typeof draft.rule_thickness_mm === 'number' ? draft.rule_thickness_mm : undefined
  const { status, message, details } = judgeSurvey(area, { points_mm, rule_thickness_mm, scantling })
  return (
    <Card bg="var(--hw-inset)" role="status">
      <Stack gap="xs">
        <Facts
          facts={[
            ['Points', points_mm.length],
            ['Mean', `${round(sum(points_mm) / points_mm.length, 2)} mm`],
            ['Least', `${Math.min(...points_mm)} mm`],
            ['Rule thickness', details ? `${details.rule_thickness_mm} mm` : 'Not given yet'],
          ]}
        />
        <Text size="sm">
          <StatusBadge status={status} /> {message}
        </Text>
      </Stack>
    </Card>
  )
}

export const SurveyFields = ({ draft }: { draft: Draft }) => (
  <>
    <PointsField />
    <CheckField name="computed" label="Compute the rule thickness from the scantlings" />
    <FieldGrid>
      {draft.computed ? (
        <>
          <SelectField name="scantling.grade" label="Grade" required choices={GRADES.map((grade) => [grade, grade])} />
          <SelectField
            name="scantling.panel"
            label="Panel"
            required
            choices={[
              ['bottom', 'Bottom'],
              ['side', 'Side'],
            ]}
          />
          <NumberField name="scantling.length_m" label="Length (m)" required />
          <NumberField name="scantling.speed_kn" label="Speed (kn)" required />
          <NumberField name="scantling.spacing_m" label="Stiffener spacing (m)" required />
          <CheckField name="scantling.inner_hull" label="Inner hull" />
        </>
      ) : (
        <NumberField name="rule_thickness_mm" label="Rule thickness (mm)" required />
      )}
    </FieldGrid>
    <Preview draft={draft} />
  </>
)
