import type { Curve } from '../../../rules/curve.ts'

export type Fact = [label: string, value: string | undefined]

export interface Plot {
  label: string
  curve: Curve
  duration_s: number
  /** The curve from the warmest start, and the two starts. */
  warm?: Curve
  start_c?: [number, number]
}

/** One titled part of a recipe in words. */
export interface Part {
  title: string
  facts: Fact[]
  curves?: Plot[]
}

export const said = (value: number | [number, number] | undefined, unit: string): string | undefined =>
  value === undefined ? undefined : `${[value].flat().join(' to ')} ${unit}`.trim()
