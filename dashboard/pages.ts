import { type Icon, IconActivity } from '@tabler/icons-react'
import { type ComponentType, lazy } from 'react'
import type { Role } from '../services/api/wire.ts'

/** The headings of the navigation, in order. One with no page for the user's role is left out. */
export const GROUPS = ['Floor', 'Quality', 'Set-up'] as const

export interface PageEntry {
  /** A wouter pattern, such as `/runs/:id`. The first that matches wins. */
  path: string
  label: string
  /** A page with no icon is reached by links, and stays out of the navigation. */
  icon?: Icon
  group: (typeof GROUPS)[number]
  /** Who may open it besides administrators. Left out, everyone who is signed in. */
  roles?: Role[]
  /** Fills the screen, with no header or navigation. */
  bare?: boolean
  component: ComponentType
}

/** Every page. The routes and the navigation both come from this list. */
export const PAGES: PageEntry[] = [
  { path: '/', label: 'Live', icon: IconActivity, group: 'Floor', component: lazy(() => import('./pages/live/LivePage.tsx')) },
]
