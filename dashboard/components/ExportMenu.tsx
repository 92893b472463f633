import { Button, Menu } from '@mantine/core'
import { IconChevronDown, IconDownload } from '@tabler/icons-react'
import { apiUrl, type Query } from '../api/client.ts'

const FORMATS = { xlsx: 'Excel', csv: 'CSV', json: 'JSON' }

interface Props {
  /** A route that takes `format`, relative to /api/v1. */
  path: string
  query?: Query
  label?: string
  disabled?: boolean
}

/** Plain links, so that the browser saves a large file as it arrives and the page holds none of it. */
export function ExportMenu({ path, query, label = 'Export', disabled }: Props) {
  return (
    <Menu position="bottom-end" withInitialFocusPlaceholder={false}>
      <Menu.Target>
        <Button variant="default" disabled={disabled} leftSection={<IconDownload size={18} />} rightSection={<IconChevronDown size={16} />}>
          {label}
        </Button>
      </Menu.Target>
      <Menu.Dropdown miw={140}>
        {Object.entries(FORMATS).map(([format, name]) => (
          <Menu.Item key={format} component="a" href={apiUrl(path, { ...query, format })} download>
            {name}
          </Menu.Item>
        ))}
      </Menu.Dropdown>
    </Menu>
  )
}
