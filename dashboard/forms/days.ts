import { DAY_MS, dayOf } from '../../rules/time.ts'
import { serviceNow, useLive } from '../live/store.ts'

const DAY = new Intl.DateTimeFormat('en-GB', { timeZone: 'UTC', dateStyle: 'medium' })

/** A YYYY-MM-DD day as "5 Jan 2026". It is the yard's day already, so no zone may move it. */
export const dayText = (day: string | undefined): string | undefined => day && DAY.format(Date.parse(day))

export const daysBetween = (from: string, to: string): number => (Date.parse(to) - Date.parse(from)) / DAY_MS

export const useToday = (): string => dayOf(serviceNow(), useLive('timezone'))

export const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`
