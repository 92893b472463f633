import { Alert, Anchor, AppShell } from '@mantine/core'
import { useDisclosure } from '@mantine/hooks'
import { IconLock, IconMapQuestion, IconPlugConnectedX } from '@tabler/icons-react'
import { useEffect, useState } from 'react'
import { Link, matchRoute, Redirect, Route, useLocation, useRouter } from 'wouter'
import { hasRole } from '../api/session.ts'
import { Empty, Page } from '../components/layout.tsx'
import { useTime } from '../format/time.ts'
import { useLive } from '../live/store.ts'
import { PAGES, type PageEntry } from '../pages.ts'
import { Header } from './Header.tsx'
import { Navigation } from './Navigation.tsx'
import { PageBoundary } from './PageBoundary.tsx'
import { SystemBanner } from './SystemBanner.tsx'

const HEADER_PX = 56

function OfflineBanner({ bare }: { bare?: boolean }) {
  const lostAt = useLive('lostAt')
  const { recent } = useTime()
  if (lostAt === null) return null
  return (
    <Alert
      variant="filled"
      bg="var(--hw-bad-fill)"
      icon={<IconPlugConnectedX aria-hidden />}
      mb="md"
      pos="sticky"
      top={bare ? 0 : HEADER_PX}
      styles={bare ? { message: { fontSize: 'max(1rem, 2vw)' } } : undefined}
      style={{ zIndex: 50 }}
    >
      <b>Connection lost at {recent(lostAt)}.</b> These values are not live, and new alarms will not show. Reconnecting…
    </Alert>
  )
}

function Unavailable({ page }: { page?: PageEntry }) {
  return (
    <Page title={page?.label ?? 'Not found'}>
      <Empty icon={page ? IconLock : IconMapQuestion} title={page ? 'Your role cannot open this page' : 'There is no page at this address'}>
        <Anchor component={Link} href="/" inherit>
          Go to the live page
        </Anchor>
      </Empty>
    </Page>
  )
}

export function Shell() {
  const [menuOpen, menu] = useDisclosure()
  const [location] = useLocation()
  const { parser } = useRouter()
  const user = useLive('user')
  const online = useLive('online')
  const permitted = PAGES.filter(({ roles }) => !roles || hasRole(user, roles))
  const page = PAGES.find(({ path }) => matchRoute(parser, path, location)[0])
  const shown = page && permitted.includes(page) ? page : undefined
  // A viewer lands on the wall screen, and may still leave it for the live page.
  const [landing, setLanding] = useState(user.role === 'viewer')
  useEffect(() => setLanding(false), [])
  if (landing && location === '/') return <Redirect to="/wall" replace />
  return (
    <AppShell
      header={{ height: HEADER_PX }}
      navbar={{ width: 208, breakpoint: 'lg', collapsed: { mobile: !menuOpen } }}
      padding={shown?.bare ? 'xs' : { base: 'xs', sm: 'md' }}
      disabled={shown?.bare}
    >
      <AppShell.Header>
        <Header menuOpen={menuOpen} onMenu={menu.toggle} />
      </AppShell.Header>
      <AppShell.Navbar maw={280} className="navigation" data-open={menuOpen}>
        <Navigation pages={permitted} onPick={menu.close} />
      </AppShell.Navbar>
      <AppShell.Main onClick={menu.close} className={shown?.bare ? 'bare' : undefined}>
        <OfflineBanner bare={shown?.bare} />
        <SystemBanner bare={shown?.bare} />
        <div data-stale={!online}>
          <PageBoundary key={location} unattended={shown?.bare}>
            {shown ? (
              <Route path={shown.path}>
                <shown.component />
              </Route>
            ) : (
              <Unavailable page={page} />
            )}
          </PageBoundary>
        </div>
      </AppShell.Main>
    </AppShell>
  )
}
