import record from './001-record.ts'
import access from './002-access.ts'
import vessels from './003-vessels.ts'
import users from './004-users.ts'
import alarmHandling from './005-alarm-handling.ts'
import notifications from './006-notifications.ts'
import floor from './007-floor.ts'
import backfills from './008-backfills.ts'
import steps from './009-steps.ts'
import devices from './010-devices.ts'
import sparkplug from './011-sparkplug.ts'
import retention from './012-retention.ts'

/** A data folder's format version is the number of these that it has had. Once released, a migration never changes. */
export const MIGRATIONS: string[] = [
  record,
  access,
  vessels,
  users,
  alarmHandling,
  notifications,
  floor,
  backfills,
  steps,
  devices,
  sparkplug,
  retention,
]
