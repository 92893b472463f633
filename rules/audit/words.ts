import type { Subject } from './schemas.ts'

/** Reads a field of the entry by its path. One that is absent is empty. */
type Field = (path: string) => string

interface Kind {
  label: string
  /** What its subject is, where that has a page. */
  about?: Subject['kind']
  /** Each entry is a whole new version of its subject. */
  versioned?: true
  /** Only for those who may list users, tokens and channels. */
  restricted?: true
  says(subject: string, field: Field, isFirst: boolean): string
}

const spaced = (name: string): string => name.replace(/[._]/g, ' ')
const saying = (...parts: string[]): string => parts.filter(Boolean).join(': ')
const outcome = (field: Field): string => ({ true: 'passed', false: 'failed' })[field('passed')] ?? ''
const firstOr = (isFirst: boolean, first: string): string => (isFirst ? first : 'changed')

const register = (label: string, about?: Subject['kind']): Kind => ({
  label,
  about,
  versioned: true,
  says: (id, _, isFirst) => `${label} ${id} ${firstOr(isFirst, 'registered')}`,
})

const credential = (label: string, ending: string): Kind => ({
  label,
  versioned: true,
  restricted: true,
  says: (_, field, isFirst) =>
    [label, field('name'), field('role') && `(${field('role')})`, field(ending) === 'true' ? ending : firstOr(isFirst, 'created')]
      .filter(Boolean)
      .join(' '),
})

/** How each kind of ledger entry reads. */
export const KINDS: Record<string, Kind> = {
  alarm: {
    label: 'Alarm',
    versioned: true,
    says: (id, field) =>
      saying(`Alarm ${id} on ${field('asset')} is ${spaced(field('state')).replace(/acked$/, 'acknowledged')}`, field('message')),
  },
  amendment: { label: 'Amendment', about: 'run', says: (id, field) => saying(`Run ${id} amended (${field('action')})`, field('reason')) },
  asset: register('Asset', 'asset'),
  attachment: { label: 'Attachment', says: (owner, field) => saying(`File attached to ${owner}`, field('filename')) },
  channel: credential('Notification channel', 'removed'),
  disposition: {
    label: 'Disposition',
    about: 'vessel',
    says: (id, field) => saying(`Vessel ${id} given a ${field('kind')} disposition`, field('reason')),
  },
  event: { label: 'Run event', about: 'run', says: (id, field) => saying(`Run ${id}`, spaced(field('type')), spaced(field('phase'))) },
  exclusion: {
    label: 'Exclusion',
    about: 'asset',
    says: (id, field) =>
      saying(
        field('action') === 'withdrawn'
          ? `Exclusion ${field('exclusion')} on ${id} withdrawn`
          : `Readings of ${field('sensor')} on ${id} excluded`,
        field('reason'),
      ),
  },
  exclusion_acceptance: {
    label: 'Exclusion accepted',
    about: 'run',
    says: (id, field) => saying(`Run ${id} accepted without its excluded readings`, field('reason')),
  },
  import: { label: 'Logger file', about: 'asset', says: (id, field) => saying(`Logger file taken in for ${id}`, field('filename')) },
  import_result: {
    label: 'Import result',
    about: 'asset',
    says: (id, field) =>
      saying(
        `Rows of ${field('filename')} for ${id}`,
        `${field('imported')} imported, ${field('duplicates')} already there, ${field('skipped')} skipped`,
      ),
  },
  inspection: {
    label: 'Inspection',
    about: 'vessel',
    says: (id, field) => saying(`Vessel ${id} inspected (${spaced(field('kind'))})`, outcome(field)),
  },
  job: {
    label: 'Job',
    says: (id, field) =>
      field('override.reason')
        ? saying(`Job ${id} started against a no-go`, field('override.reason'))
        : saying(`Job ${id} ${field('action')}`, field('job.vessel') || field('run') || field('reason')),
  },
  key: { label: 'Signing key', says: (id) => `Signing key ${id} taken into use` },
  lot: register('Lot', 'lot'),
  manual_reading: { label: 'Reading by hand', about: 'asset', says: (id) => `Reading entered by hand for ${id}` },
  mould: register('Mould', 'mould'),
  out_of_service: {
    label: 'Out of service',
    versioned: true,
    says: (id, field) => saying(`Service state of ${id} changed`, field('reason')),
  },
  particulars: { label: 'Particulars', about: 'vessel', versioned: true, says: (id) => `Particulars of vessel ${id} entered` },
  production_lot: { label: 'Production lot', says: (id) => `Production lot ${id} formed, and its sample drawn` },
  quarantine: {
    label: 'Quarantine',
    about: 'lot',
    says: (id, field) => saying(field('action') === 'lifted' ? `Quarantine of lot ${id} lifted` : `Lot ${id} quarantined`, field('reason')),
  },
  record: {
    label: 'Process record',
    about: 'vessel',
    says: (id, field) => `Record of vessel ${id} issued as revision ${field('revision')}`,
  },
  recipe: { label: 'Recipe', about: 'recipe', versioned: true, says: (id, field) => `Recipe ${id} saved as revision ${field('revision')}` },
  recipe_source: {
    label: 'Recipe draft',
    about: 'recipe',
    says: (id, field) => `Recipe ${id} drafted from ${field('run') ? 'a run' : 'runs'}`,
  },
  release: {
    label: 'Release',
    about: 'vessel',
    says: (id, field) => saying(`Vessel ${id} released as ${field('verdict')}`, field('note')),
  },
  sample: {
    label: 'Retained sample',
    about: 'lot',
    says: (id, field) => saying(`Sample of lot ${id} ${field('type')}`, field('location') || field('result') || field('reason')),
  },
  setting: { label: 'Setting', versioned: true, says: (id, field) => `The yard's ${id} set to ${field('value')}` },
  token: credential('Token', 'revoked'),
  user: credential('User', 'disabled'),
  verdict: {
    label: 'Verdict',
    about: 'run',
    versioned: true,
    says: (id, field) => `Run ${id} judged ${spaced(field('verdict'))}, revision ${field('revision')}`,
  },
  vessel_flag: {
    label: 'Flag',
    about: 'vessel',
    versioned: true,
    says: (id, field) => (field('reasons') ? saying(`Released vessel ${id} flagged`, field('reasons')) : `Flag on vessel ${id} lifted`),
  },
  welder: register('Welder', 'welder'),
  withdrawal: {
    label: 'Withdrawal',
    about: 'vessel',
    says: (id, field) => saying(`Inspection ${field('inspection')} of vessel ${id} withdrawn`, field('reason')),
  },
}

/** A kind that is not listed is still shown, by its own name. */
export const kindOf = (kind: string): Kind =>
  KINDS[kind] ?? {
    label: spaced(kind),
    says: (subject, field) => saying(`Entry of kind ${spaced(kind)} about ${subject}`, field('reason')),
  }
