import { Tabs } from '@mantine/core'
import type { ReactNode } from 'react'

interface Props {
  /** Each tab's title, by its name. */
  titles: Record<string, string>
  value: string
  onChange(name: string): void
  /** A `Tabs.Panel` for each name. Only the open one is mounted, so only that one loads. */
  children: ReactNode
}

export function PageTabs({ titles, value, onChange, children }: Props) {
  return (
    <Tabs value={value} onChange={(next) => onChange(next ?? '')} keepMounted={false}>
      <Tabs.List mb="md">
        {Object.entries(titles).map(([name, title]) => (
          <Tabs.Tab key={name} value={name}>
            {title}
          </Tabs.Tab>
        ))}
      </Tabs.List>
      {children}
    </Tabs>
  )
}
