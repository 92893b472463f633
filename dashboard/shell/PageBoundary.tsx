import { Button, Stack } from '@mantine/core'
import { IconBug } from '@tabler/icons-react'
import { Component, type ReactNode, Suspense } from 'react'
import { Loading } from '../components/feedback.tsx'
import { Empty } from '../components/layout.tsx'

/** Keeps the header and its alarm count alive when a page breaks, or when its code has gone after an upgrade. */
export class PageBoundary extends Component<{ children: ReactNode }, { error?: Error }> {
  override state: { error?: Error } = {}

  static getDerivedStateFromError = (error: Error) => ({ error })

  override render() {
    if (!this.state.error) return <Suspense fallback={<Loading />}>{this.props.children}</Suspense>
    return (
      <Empty icon={IconBug} title="This page could not be shown">
        <Stack align="center">
          {this.state.error.message}
          <Button onClick={() => location.reload()}>Reload</Button>
        </Stack>
      </Empty>
    )
  }
}
