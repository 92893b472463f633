import { Option } from 'commander'
import { DEFAULTS } from '../defaults.ts'

/** An option that is also read from HULLWATCH_<FLAG>. */
export function setting(flags: string, description: string, fallback?: string | number): Option {
  const option = new Option(flags, description)
  option.env(`HULLWATCH_${option.name().toUpperCase().replaceAll('-', '_')}`)
  return fallback === undefined ? option : option.default(fallback)
}

export const dataOption = (): Option => setting('--data <dir>', 'the data folder', DEFAULTS.data)

/** Compose and systemd pass on a variable that nobody filled in as an empty one. */
export function forgetEmptySettings(environment: NodeJS.ProcessEnv): void {
  for (const [name, value] of Object.entries(environment)) if (name.startsWith('HULLWATCH_') && value === '') delete environment[name]
}
