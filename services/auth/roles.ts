export const ROLES = ['admin', 'supervisor', 'qa', 'auditor', 'viewer', 'device'] as const
export type Role = (typeof ROLES)[number]

/** Who may see the floor: runs, series and alarms. */
export const EVERYONE: readonly Role[] = ['admin', 'supervisor', 'qa', 'auditor', 'viewer']
/** Who may read beyond what a wall screen shows. */
export const STAFF: readonly Role[] = ['admin', 'supervisor', 'qa', 'auditor']
/** Who does floor work and answers alarms. */
export const FLOOR: readonly Role[] = ['admin', 'supervisor']
/** Who keeps recipes and registers. */
export const QUALITY: readonly Role[] = ['admin', 'qa']
export const ADMIN: readonly Role[] = ['admin']

/** A device has a token, never a password. */
export const USER_ROLES = ['admin', 'supervisor', 'qa', 'auditor', 'viewer'] as const
export type UserRole = (typeof USER_ROLES)[number]
