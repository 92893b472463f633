import type { Binding } from '../../rules/schemas/binding.ts'
import { DEVICE_FORMATS } from './formats.ts'

export const SPARKPLUG_ROOT = 'spBv1.0/'

/** A Sparkplug node numbers all its messages in one sequence, so its topics, and its devices', stand or fall together. */
export function familyOf(topic: string): string {
  if (!topic.startsWith(SPARKPLUG_ROOT)) return topic
  const [, group, , node] = topic.split('/', 4)
  return `${SPARKPLUG_ROOT}${group}/+/${node}/#`
}

/** The MQTT filters that a binding must hear. */
export const filtersOf = ({ format, topic }: Binding): string[] =>
  format === 'sparkplug' ? [familyOf(topic)] : [topic, ...(DEVICE_FORMATS[format].presence?.(topic) ?? []).map((each) => each.topic)]

/** Whether one of a binding's topics tells of its device's coming and going, and not of its values. */
export const isPresence = (binding: Binding, topic: string): boolean =>
  binding.format === 'sparkplug' ? topic.split('/')[2] === 'NDEATH' : topic !== binding.topic

/** The bindings in force, by topic. */
export class Directory {
  readonly #byFilter = new Map<string, Binding[]>()

  constructor(bindings: Binding[]) {
    for (const binding of bindings.filter(({ retired }) => !retired))
      for (const filter of filtersOf(binding)) this.#byFilter.set(filter, [...(this.#byFilter.get(filter) ?? []), binding])
  }

  get filters(): string[] {
    return [...this.#byFilter.keys()]
  }

  /** For a Sparkplug topic, these are the bindings of its node and of all that node's devices. */
  readonly bindingsFor = (topic: string): Binding[] => this.#byFilter.get(familyOf(topic)) ?? []
}
