import { type Alarm, isActive } from '../../rules/alarm.ts'
import { MINUTE_MS, spoken } from '../../rules/time.ts'
import type { Core } from '../core.ts'

export interface Message {
  /** The same on every retry. */
  id: string
  type: 'alarm' | 'escalation' | 'test'
  site: string
  after_min: number
  subject: string
  text: string
  alarms: Alarm[]
}

const MAX_SUBJECT_CHARACTERS = 200

/** Users' text cannot start a line of its own, in a header or in the body. */
const oneLine = (text: string): string => text.replace(/[\p{Cc}\p{Zl}\p{Zp}]+/gu, ' ')

const assetName = ({ yard }: Core, id: string): string => yard.assets.get(id)?.name ?? id

function clockOf({ yard: { timezone } }: Core): (at: string | number) => string {
  const format = new Intl.DateTimeFormat('en-GB', { timeZone: timezone, hourCycle: 'h23', dateStyle: 'medium', timeStyle: 'medium' })
  return (at) => `${format.format(new Date(at))} (${timezone})`
}

function paragraph(alarm: Alarm, asset: string, clock: (at: string) => string): string {
  const lines = [
    `${alarm.priority.toUpperCase()}: ${alarm.title}`,
    alarm.likely_cause && `Likely cause (a hint): ${alarm.likely_cause}`,
    alarm.message,
    `Where: ${asset}${alarm.runs.length > 0 ? `, run ${alarm.runs.join(', ')}` : ''}`,
    `Raised: ${clock(alarm.raised_at)}${alarm.late ? ', from data that came late' : ''}`,
    !isActive(alarm.state) && alarm.cleared_at && `Over since: ${clock(alarm.cleared_at)}`,
    alarm.acked_by && `Acknowledged by: ${alarm.acked_by}`,
    `What to do: ${alarm.advice}`,
  ]
  return lines.flatMap((line) => (line ? oneLine(line) : [])).join('\n')
}

function subjectLine({ site }: Core, words: string): string {
  return [...oneLine(`[Hullwatch ${site}] ${words}`)].slice(0, MAX_SUBJECT_CHARACTERS).join('')
}

/** `alarms` come most urgent first. */
export function alarmMessage(core: Core, id: string, alarms: [Alarm, ...Alarm[]], after_min: number): Message {
  const [first] = alarms
  const waited = after_min > 0 ? `Not acknowledged after ${spoken(after_min * MINUTE_MS)}: ` : ''
  const count = alarms.length > 1 ? `${alarms.length} alarms, led by ` : ''
  const subject = subjectLine(core, `${waited}${count}${first.priority.toUpperCase()} ${first.title}, ${assetName(core, first.asset)}`)
  const clock = clockOf(core)
  const paragraphs = alarms.map((alarm) => paragraph(alarm, assetName(core, alarm.asset), clock))
  const text = [...paragraphs, 'Acknowledge on the Alarms page of the dashboard.\n'].join('\n\n')
  return { id, type: after_min > 0 ? 'escalation' : 'alarm', site: core.site, after_min, subject, text, alarms }
}

export function testMessage(core: Core, id: string, channel: string, actor: string): Message {
  const text = `${oneLine(`${actor} tested the channel "${channel}" on ${clockOf(core)(Date.now())}.`)}\nNothing is wrong.\n`
  return { id, type: 'test', site: core.site, after_min: 0, subject: subjectLine(core, `Test of ${channel}`), text, alarms: [] }
}
