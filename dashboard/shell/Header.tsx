import { ActionIcon, Box, Burger, Divider, Group, Text, useComputedColorScheme, useMantineColorScheme } from '@mantine/core'
import { IconAccessPoint, IconBell, IconBellRinging, IconMoon, IconPlugConnectedX, IconSun } from '@tabler/icons-react'
import { Link } from 'wouter'
import { isActive, wantsAttention } from '../../rules/alarm.ts'
import { AlarmSound } from '../components/AlarmSound.tsx'
import { Tag } from '../components/badges.tsx'
import { useTime } from '../format/time.ts'
import { useLive, useNow } from '../live/store.ts'
import { Brand } from './Brand.tsx'

function Clock() {
  const { time, timezone } = useTime()
  return (
    <Box ta="right" flex="none" className="figures">
      <Text size="sm" fw={600} lh={1.2}>
        {time(useNow())}
      </Text>
      <Text size="xs" c="dimmed" lh={1.2} visibleFrom="xs">
        {timezone}
      </Text>
    </Box>
  )
}

function Connection() {
  const online = useLive('online')
  return (
    <Tag tone={online ? 'quiet' : 'bad'} icon={online ? IconAccessPoint : IconPlugConnectedX}>
      <Box component="span" visibleFrom={online ? 'xs' : undefined}>
        {online ? 'Connected' : 'Offline'}
      </Box>
    </Tag>
  )
}

/** Keeps the alarms in sight on every page. */
function AlarmCount() {
  const alarms = useLive('alarms')
  if (alarms.length === 0) return null
  const unacked = alarms.filter(wantsAttention)
  const calling = unacked.some(({ state }) => isActive(state))
  return (
    <Link
      href="/alarms"
      aria-label={`Alarms: ${alarms.length} open, ${unacked.length} unacknowledged`}
      style={{ display: 'flex', textDecoration: 'none' }}
    >
      <Tag tone={calling ? 'bad' : 'normal'} icon={calling ? IconBellRinging : IconBell}>
        {alarms.length}
        <Box component="span" visibleFrom="sm">
          {alarms.length === 1 ? 'alarm' : 'alarms'}
        </Box>
      </Tag>
    </Link>
  )
}

export function ThemeSwitch() {
  const { setColorScheme } = useMantineColorScheme()
  const other = useComputedColorScheme() === 'dark' ? 'light' : 'dark'
  return (
    <ActionIcon variant="default" size="lg" aria-label={`Switch to the ${other} theme`} onClick={() => setColorScheme(other)}>
      {other === 'dark' ? <IconMoon size={18} /> : <IconSun size={18} />}
    </ActionIcon>
  )
}

export function Header({ menuOpen, onMenu }: { menuOpen: boolean; onMenu(): void }) {
  return (
    <Group h="100%" px={{ base: 'xs', sm: 'md' }} gap="xs" wrap="nowrap">
      <Burger opened={menuOpen} onClick={onMenu} hiddenFrom="lg" size="sm" aria-label="Menu" aria-expanded={menuOpen} />
      <Brand compact />
      <Divider orientation="vertical" my="md" visibleFrom="xs" />
      <Text size="sm" c="dimmed" truncate visibleFrom="xs">
        Site <b>{useLive('site')}</b>
      </Text>
      <Group gap={6} wrap="nowrap" ml="auto" flex="none">
        <AlarmCount />
        <Connection />
        <Clock />
        <AlarmSound />
        <ThemeSwitch />
      </Group>
    </Group>
  )
}
