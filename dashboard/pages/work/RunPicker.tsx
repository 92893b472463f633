import { Text, UnstyledButton } from '@mantine/core'
import type { RunSummary } from '../../../rules/finding.ts'
import { Section } from '../../components/layout.tsx'
import { useTime } from '../../format/time.ts'
import { Finder } from './Finder.tsx'
import { stageOf } from './words.ts'
import classes from './work.module.css'

/** Hulls that are curing need no hands, so past this many they are folded away. */
const FEW = 4

export function RunPicker({ runs, chosen, onChoose }: { runs: RunSummary[]; chosen?: string; onChoose(run: string): void }) {
  const time = useTime()
  const folded = runs.length > FEW ? runs.filter(({ phases }) => phases.length > 0) : []
  // A vessel with two open runs would be a guess, so only its run ids are offered.
  const byCode = new Map(
    runs.flatMap(({ id, vessel }): [string, string][] => {
      const alone = vessel !== null && runs.filter((run) => run.vessel === vessel).length === 1
      return alone
        ? [
            [vessel, id],
            [id, id],
          ]
        : [[id, id]]
    }),
  )
  const tiles = (shown: RunSummary[]) => (
    <div className={classes.tiles} style={{ '--tile': '10rem' } as object}>
      {shown.map((run) => (
        <UnstyledButton key={run.id} className={classes.tile} aria-pressed={run.id === chosen} onClick={() => onChoose(run.id)}>
          <Text fw={600} size="lg">
            {run.vessel ?? run.id}
          </Text>
          <Text size="sm" c="dimmed">
            {stageOf(run)} from {time.roughly(run.phases.at(-1)?.started_at ?? run.started_at)}
          </Text>
        </UnstyledButton>
      ))}
    </div>
  )
  return (
    <Section title={`Runs in this zone (${runs.length})`}>
      <Finder
        label="Scan a vessel or a run"
        codes={[...byCode.keys()]}
        unknown={(code) =>
          runs.some(({ vessel }) => vessel === code) ? `${code} has several open runs: tap one` : `${code} has no open run here`
        }
        onFound={(code) => onChoose(byCode.get(code) as string)}
      />
      {tiles(runs.filter((run) => !folded.includes(run)))}
      {folded.length > 0 && (
        <details className={classes.more}>
          <summary>Laid up ({folded.length})</summary>
          {tiles(folded)}
        </details>
      )}
    </Section>
  )
}
