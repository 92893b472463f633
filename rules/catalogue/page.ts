import { DEFAULT_GAP_S } from '../run.ts'
import { RULE_GROUPS, type RuleEntry, type RuleGroup } from './describe.ts'

const HEADINGS: Record<RuleGroup, string> = {
  every_run: 'Every run',
  rotomoulding: 'Rotational moulding',
  lamination: 'Lamination',
  welding: 'Welding',
  standing: 'Standing alarms',
  vessel: 'Vessel release',
}

const SOURCES: Record<RuleEntry['source'], string> = { class: 'Class', yard: 'Yard', mixed: 'Class, with yard additions' }

const INTRODUCTION = `<!-- Written by \`npm run docs\` from rules/catalogue and rules/vessel. Make changes there. -->

# Rules

This page lists what Hullwatch checks and how it reads each clause. \`GET /api/v1/rules\` serves the same list. The readings are the project's own: no class society has approved them.

| Cited as | Standard |
| --- | --- |
| BKI-TP | BKI Guidelines for Thermoplastic Vessels (Pt.3, Vol.2), 2023 |
| BKI-FRP | BKI Guidance for Certification of FRP Fishing Vessel less than 12 m (Pt.3, Vol.B), 2020 |
| Tasneef | Tasneef RFS/006/AMN/04, on HDPE hulls, 2023 |
| AMSA | AMSA's equivalent solution to NSCV Part C3 for polyethylene vessels |
| VTT | VTT's rules for Finnish commercial craft |
| Yard | None. It is a shop default, and is never shown as a class requirement |

## How a run is judged

Moulding one hull, laminating one moulding and welding one seam are each a run. Every rule that applies leaves a finding on it, which cites the clause and limit and shows the worst value, the excursions and the gaps. Where several statuses fit, the finding takes the first in this table.

| Status | When |
| --- | --- |
| \`fail\` | Some reading or event is past the limit, however much else is missing |
| \`waived\` | The recipe in force explains why the yard keeps no such record |
| \`pending\` | More evidence can still come, because the run is open |
| \`unknown\` | Part of the evidence is missing |
| \`warn\` | The run is acceptable, but QA should read the message |
| \`pass\` | All the evidence is there, and keeps the limit |

The run's verdict is likewise the first that fits.

| Verdict | When |
| --- | --- |
| \`aborted\` | The run was abandoned |
| \`nonconforming\` | A finding fails |
| \`in_progress\` | The run has not ended |
| \`incomplete\` | A finding is unknown |
| \`conforming\` | Every finding passes, warns or is waived |

### Gaps

A sensor that a rule needs must report from one edge of the rule's window to the other. A silence longer than the allowed gap, at an edge or in the middle, makes the finding unknown, and so does an event that never came. The allowed gap is the recipe's \`max_gap_s\`, or else that of the sensor that the rule names, or else the yard default: ${DEFAULT_GAP_S.rotomoulding} s for moulding, ${DEFAULT_GAP_S.welding} s for welding and ${DEFAULT_GAP_S.lamination} s for climate. Where no sensor is named, the asset's sensors fill one another's gaps, and all of them are judged. A value that only a broken probe could send counts as silence, and so do a glitch and a stretch that QA has excluded. [Flaky probes](probes.md) explains those, and when a short dropout is only a warning.

### Limits

The limit itself is allowed. Comparisons leave room for floating-point error and no more, so a change of unit cannot tip a value over. One reading past the limit is enough to fail: the delays and deadbands that calm an alarm have no effect on a finding.

A recipe changes a figure by naming it under \`limits\`, as in \`{ roto.temperature: { tolerance_c: 3 } }\`. Any figure can be made stricter, and a yard figure can be eased, as far as its outer bound if it has one. Easing a class figure takes an \`approval_reference\`, which the finding then carries.

### Time

Evidence counts at the time it was taken, so the order in which it arrives, a repeat or a restart makes no difference. Evidence that comes after a run has closed, or a corrected register, adds a revision to the run's record and leaves the earlier ones in place. The instant at which a phase starts is part of that phase. If a sensor gives two values for one instant, each is judged. A date means that whole day in the yard's time zone.`

/** Keeps a rule's words from being read as Markdown or HTML. */
const plain = (text: string): string => text.replace(/[\\|*<[]/g, '\\$&').replace(/\s+/g, ' ')
const sentence = (text: string): string => `${plain(text).replace(/\.$/, '')}.`

const figureOf = ({ name, value, source, stricter, bound }: RuleEntry['figures'][number]): string =>
  `\`${name}\` = ${value} (${source}; ${stricter} is stricter${bound === undefined ? '' : `; outer bound ${bound}`})`

function sectionOf(rule: RuleEntry): string {
  const facts = {
    Window: plain(rule.window),
    Clause: rule.source === 'yard' ? '' : plain(rule.clause),
    Source: SOURCES[rule.source],
    'A recipe can change': rule.figures.map(figureOf).join(', '),
    Waiver: rule.waivable === null ? '' : rule.waivable ? 'Allowed' : 'Not allowed',
    'Alarm priority': rule.priority,
    'How it is read': rule.interpretation && sentence(rule.interpretation),
  }
  const list = Object.entries(facts).flatMap(([label, text]) => (text ? [`- **${label}:** ${text}`] : []))
  return [`### ${plain(rule.title)} (\`${rule.id}\`)`, sentence(rule.requirement), list.join('\n')].join('\n\n')
}

/** The text of docs/rules.md. */
export function rulesPage(catalogue: RuleEntry[]): string {
  const groups = RULE_GROUPS.flatMap((group) => {
    const rules = catalogue.filter((rule) => rule.group === group)
    return rules.length > 0 ? [`## ${HEADINGS[group]}`, ...rules.map(sectionOf)] : []
  })
  return `${[INTRODUCTION, ...groups].join('\n\n')}\n`
}
