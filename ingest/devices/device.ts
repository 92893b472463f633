import type { Field } from './field.ts'

/** A topic on which a device, or the bridge that carries it, says whether it is there. */
export interface Presence {
  topic: string
  device: string
}

/** How one family of devices writes its messages. A payload reaches it as plain fields, one for each value in it. */
export interface DeviceFormat {
  /** Whether a message looks like one of its readings. */
  recognises(topic: string, fields: Field[]): boolean
  /** Adds what the format knows of the fields: units, meanings, faults. Undefined for a status message, which holds no readings. */
  read(fields: Field[], topic: string, payload: Buffer): Field[] | undefined
  /** Whether a message may lack every value that a binding takes, and be none the worse for it. */
  isStatus?(fields: Field[]): boolean
  /** Where its payloads have their time. The first that is there is used. */
  timePaths?: string[]
  /** Whether it may state the unit of a temperature or weight that comes on a topic. */
  statesUnits?(topic: string): boolean
  /** What is wrong with binding a topic, if anything is. */
  topicProblem?(topic: string): string | undefined
  /** The other topics that belong to a bound one. */
  presence?(topic: string): Presence[]
  /** The commands, status and announcements that go with such devices, bound or not. */
  housekeeping?: RegExp
}
