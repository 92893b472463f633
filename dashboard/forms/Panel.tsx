import { Card, Stack } from '@mantine/core'
import type { ReactNode } from 'react'
import { Section } from '../components/layout.tsx'

export const Panel = ({ title, aside, children }: { title: string; aside?: ReactNode; children: ReactNode }) => (
  <Section title={title} aside={aside}>
    <Card>
      <Stack>{children}</Stack>
    </Card>
  </Section>
)
