import type { RuleText } from '../../rule.ts'

/** A fault that is over sooner, such as a broker's restart, raises nothing. */
export const SYSTEM_DELAY_S = 5
export const LOW_DISK_MIB = 500
export const CLOCK_STEP_S = 30

const ALWAYS = { clause: 'Yard', window: 'At all times' }

export const systemBroker: RuleText & { requirement: string } = {
  ...ALWAYS,
  id: 'system.broker',
  title: 'Broker down',
  requirement: `The MQTT broker is never out of reach for more than ${SYSTEM_DELAY_S} s (yard)`,
  priority: 'critical',
  advice: 'No sensor is being heard. Check the broker and the network to it, and take readings by hand meanwhile.',
}

export const systemStore: RuleText & { requirement: string } = {
  ...ALWAYS,
  id: 'system.store',
  title: 'Store full or failing',
  requirement: `The data folder can be written, and its disk has at least ${LOW_DISK_MIB} MiB free (yard)`,
  interpretation: 'While the disk is only low, the alarm is of medium priority.',
  priority: 'critical',
  advice: "Make room on the data folder's disk. While it is full, devices must hold their messages and no reading is judged.",
}

export const systemInflux: RuleText & { requirement: string } = {
  ...ALWAYS,
  id: 'system.influx',
  title: 'InfluxDB not taking readings',
  requirement: `Forwarding to InfluxDB never fails for more than ${SYSTEM_DELAY_S} s (yard)`,
  priority: 'medium',
  advice: 'Check InfluxDB, its address and its token. Readings are kept here, and are sent when it is back.',
}

export const systemClock: RuleText & { requirement: string } = {
  ...ALWAYS,
  id: 'system.clock',
  title: 'System clock stepped',
  requirement: `The server's clock never jumps by more than ${CLOCK_STEP_S} s (yard)`,
  priority: 'high',
  advice: "Check the server's time against the devices'. Once it is right, replay any messages that were refused as in the future.",
}

export const SYSTEM_RULES = [systemBroker, systemStore, systemInflux, systemClock]
