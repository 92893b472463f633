import { Button, Stack } from '@mantine/core'
import { IconBug } from '@tabler/icons-react'
import { Component, type ReactNode, Suspense } from 'react'
import { Loading } from '../components/feedback.tsx'
import { Empty } from '../components/layout.tsx'
import { reloadWhenServed } from '../live/reload.ts'

/** Keeps the header and its alarm count alive when a page breaks, or when its code has gone after an upgrade. */
export class PageBoundary extends Component<{ children: ReactNode; unattended?: boolean }, { error?: Error }> {
  override state: { error?: Error } = {}

  static getDerivedStateFromError = (error: Error) => ({ error })

  #cancelReload?: () => void

  override componentDidCatch() {
    if (this.props.unattended) this.#cancelReload ??= reloadWhenServed()
  }

  override componentWillUnmount() {
    this.#cancelReload?.()
  }

  override render() {
    if (!this.state.error) return <Suspense fallback={<Loading />}>{this.props.children}</Suspense>
    return (
      <Empty icon={IconBug} title="This page could not be shown">
        <Stack align="center">
          {this.state.error.message}
          {this.props.unattended && <b>The floor is not being shown. Trying again…</b>}
          <Button onClick={() => location.reload()}>Reload</Button>
        </Stack>
      </Empty>
    )
  }
}
