import type { RuleText } from '../../rule.ts'

export const plcNoGo: RuleText & { requirement: string } = {
  id: 'plc.no_go',
  title: 'Started against a no-go',
  clause: 'Yard',
  window: 'From the start of a cycle by a PLC until its end',
  requirement: 'A job that a PLC starts has passed the check before a start (yard)',
  priority: 'high',
  advice: 'Hullwatch cannot stop the machine. Decide now whether the cycle may go on, and tell QA.',
}

export const plcUnmapped: RuleText & { requirement: string } = {
  id: 'plc.unmapped',
  title: 'Unknown PLC step',
  clause: 'Yard',
  window: 'At all times',
  requirement: "Every value of a step tag is in its binding's map (yard)",
  priority: 'medium',
  advice: 'Find out what the machine does at this step, and add the value to the map.',
}
