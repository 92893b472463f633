import type { RuleText } from '../../rule.ts'

export const sensorSilent: RuleText & { requirement: string } = {
  id: 'sensor.silent',
  title: 'Sensor silent',
  clause: 'Yard',
  window: 'While a run needs the sensor; at all times for one listed on a zone, store or HDPE area',
  requirement: 'A required sensor is never quiet for longer than its allowed gap (yard)',
  priority: 'high',
  advice: "Check the sensor's power, cable and gateway. Until it is back, take readings by hand: a gap leaves the hull undocumented.",
}

export const sensorFault: RuleText & { requirement: string } = {
  id: 'sensor.fault',
  title: 'Sensor fault',
  clause: 'Yard',
  window: 'At all times',
  requirement: 'A sensor sends only values that its quantity can have, and is not frozen (yard)',
  interpretation:
    'An impossible value is a gap in the evidence, never an excursion. A probe is frozen when it repeats one value exactly, for 2 minutes in a mould or 6 h in a room, while another probe of that quantity on the asset, or its approved curve, moves well away. Its readings still count as they are. A lone probe in a room cannot be told from a steady one.',
  priority: 'medium',
  advice: 'Check the probe and its connector, and replace it if the fault stays.',
}
