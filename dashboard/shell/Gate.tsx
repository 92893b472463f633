import { Card, Center, Stack, Title } from '@mantine/core'
import { useDocumentTitle } from '@mantine/hooks'
import type { ComponentProps, ReactNode } from 'react'
import { Brand } from './Brand.tsx'

/** The frame of a form that comes before signing in. */
export function Gate({ title, onSubmit, children }: { title: string; onSubmit: ComponentProps<'form'>['onSubmit']; children: ReactNode }) {
  useDocumentTitle(`${title} · Hullwatch`)
  return (
    <Center component="main" mih="100dvh" p="md">
      <Card w="100%" maw={420} padding="xl">
        <form onSubmit={onSubmit}>
          <Stack>
            <Brand />
            <Title order={1}>{title}</Title>
            {children}
          </Stack>
        </form>
      </Card>
    </Center>
  )
}
