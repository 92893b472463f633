/** One value in a device's message, under the path by which a binding names it. A bare payload has the path ''. */
export interface Field {
  path: string
  /** Its path from the top of the payload, where `path` starts further in. A binding may give either. */
  whole_path?: string
  value: unknown
  /** As the device or its format states it. */
  unit?: string
  /** Left out, the value is as of the time of receipt. */
  ts?: number
  /** Evidence of an earlier time, and not the current value. */
  historical?: boolean
  /** What it is, where the format itself says so. */
  measures?: 'temperature' | 'humidity'
  /** The device's own word that the probe has failed. */
  fault?: string
  /** Why it may be unfit as a measurement. */
  caution?: string
}
