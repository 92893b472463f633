import {
  type Icon,
  IconActivity,
  IconBell,
  IconBook,
  IconBuildingFactory2,
  IconChartDots,
  IconChartLine,
  IconChecklist,
  IconClipboardList,
  IconDeviceTv,
  IconDownload,
  IconFileImport,
  IconFlag,
  IconFlame,
  IconHeartRateMonitor,
  IconListDetails,
  IconMail,
  IconPackage,
  IconPlugConnected,
  IconSailboat,
  IconScale,
  IconShip,
  IconSitemap,
  IconUsers,
} from '@tabler/icons-react'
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

const STAFF: Role[] = ['supervisor', 'qa', 'auditor']

/** Every page. The routes and the navigation both come from this list. */
export const PAGES: PageEntry[] = [
  { path: '/', label: 'Live', icon: IconActivity, group: 'Floor', component: lazy(() => import('./pages/live/LivePage.tsx')) },
  {
    path: '/wall',
    label: 'Wall screen',
    icon: IconDeviceTv,
    group: 'Floor',
    bare: true,
    component: lazy(() => import('./pages/wall/WallPage.tsx')),
  },
  { path: '/alarms', label: 'Alarms', icon: IconBell, group: 'Floor', component: lazy(() => import('./pages/alarms/AlarmsPage.tsx')) },
  {
    path: '/work',
    label: 'Floor work',
    icon: IconClipboardList,
    group: 'Floor',
    roles: ['supervisor'],
    component: lazy(() => import('./pages/work/WorkPage.tsx')),
  },
  {
    path: '/work/:asset',
    label: 'Floor work',
    group: 'Floor',
    roles: ['supervisor'],
    component: lazy(() => import('./pages/work/StationPage.tsx')),
  },
  { path: '/runs', label: 'Runs', icon: IconListDetails, group: 'Floor', component: lazy(() => import('./pages/runs/RunsPage.tsx')) },
  { path: '/runs/:id', label: 'Run', group: 'Floor', component: lazy(() => import('./pages/runs/RunPage.tsx')) },
  {
    path: '/history',
    label: 'History',
    icon: IconChartLine,
    group: 'Floor',
    component: lazy(() => import('./pages/history/HistoryPage.tsx')),
  },
  {
    path: '/vessels',
    label: 'Vessels',
    icon: IconShip,
    group: 'Quality',
    roles: STAFF,
    component: lazy(() => import('./pages/vessels/VesselsPage.tsx')),
  },
  {
    path: '/vessels/:id',
    label: 'Vessel',
    group: 'Quality',
    roles: STAFF,
    component: lazy(() => import('./pages/vessels/VesselPage.tsx')),
  },
  {
    path: '/trace',
    label: 'Trace',
    icon: IconSitemap,
    group: 'Quality',
    roles: STAFF,
    component: lazy(() => import('./pages/trace/TracePage.tsx')),
  },
  {
    path: '/control',
    label: 'Process control',
    icon: IconChartDots,
    group: 'Quality',
    roles: STAFF,
    component: lazy(() => import('./pages/control/ControlPage.tsx')),
  },
  {
    path: '/audit',
    label: 'Audit',
    icon: IconChecklist,
    group: 'Quality',
    roles: STAFF,
    component: lazy(() => import('./pages/audit/AuditPage.tsx')),
  },
  {
    path: '/exports',
    label: 'Exports',
    icon: IconDownload,
    group: 'Quality',
    roles: STAFF,
    component: lazy(() => import('./pages/exports/ExportsPage.tsx')),
  },
  {
    path: '/recipes',
    label: 'Recipes',
    icon: IconBook,
    group: 'Quality',
    roles: STAFF,
    component: lazy(() => import('./pages/recipes/RecipesPage.tsx')),
  },
  {
    path: '/recipes/:id',
    label: 'Recipe',
    group: 'Quality',
    roles: STAFF,
    component: lazy(() => import('./pages/recipes/RecipePage.tsx')),
  },
  {
    path: '/lots',
    label: 'Lots',
    icon: IconPackage,
    group: 'Quality',
    roles: STAFF,
    component: lazy(() => import('./pages/lots/LotsPage.tsx')),
  },
  { path: '/lots/:id', label: 'Lot', group: 'Quality', roles: STAFF, component: lazy(() => import('./pages/lots/LotPage.tsx')) },
  {
    path: '/welders',
    label: 'Welders',
    icon: IconFlame,
    group: 'Quality',
    roles: STAFF,
    component: lazy(() => import('./pages/welders/WeldersPage.tsx')),
  },
  {
    path: '/moulds',
    label: 'Moulds',
    icon: IconSailboat,
    group: 'Quality',
    roles: STAFF,
    component: lazy(() => import('./pages/moulds/MouldsPage.tsx')),
  },
  { path: '/rules', label: 'Rules', icon: IconScale, group: 'Quality', component: lazy(() => import('./pages/rules/RulesPage.tsx')) },
  {
    path: '/start',
    label: 'Getting started',
    icon: IconFlag,
    group: 'Set-up',
    roles: [],
    component: lazy(() => import('./pages/start/StartPage.tsx')),
  },
  {
    path: '/assets',
    label: 'Assets and sensors',
    icon: IconBuildingFactory2,
    group: 'Set-up',
    roles: STAFF,
    component: lazy(() => import('./pages/assets/AssetsPage.tsx')),
  },
  {
    path: '/notifications',
    label: 'Notifications',
    icon: IconMail,
    group: 'Set-up',
    roles: [],
    component: lazy(() => import('./pages/notifications/NotificationsPage.tsx')),
  },
  {
    path: '/users',
    label: 'Users and tokens',
    icon: IconUsers,
    group: 'Set-up',
    roles: [],
    component: lazy(() => import('./pages/users/UsersPage.tsx')),
  },
  {
    path: '/devices',
    label: 'Devices',
    icon: IconPlugConnected,
    group: 'Set-up',
    roles: STAFF,
    component: lazy(() => import('./pages/devices/DevicesPage.tsx')),
  },
  {
    path: '/import',
    label: 'Import',
    icon: IconFileImport,
    group: 'Set-up',
    roles: ['supervisor', 'qa'],
    component: lazy(() => import('./pages/import/ImportPage.tsx')),
  },
  {
    path: '/health',
    label: 'System health',
    icon: IconHeartRateMonitor,
    group: 'Set-up',
    component: lazy(() => import('./pages/health/HealthPage.tsx')),
  },
]
