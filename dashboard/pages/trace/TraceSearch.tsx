import { Button, Group, Stack, Text, TextInput } from '@mantine/core'
import { IconSearch } from '@tabler/icons-react'
import { useMutation } from '@tanstack/react-query'
import { type FormEvent, useState } from 'react'
import { useLocation } from 'wouter'
import type { Match } from '../../../services/trace/schemas.ts'
import { api } from '../../api/client.ts'
import { ErrorNote } from '../../components/feedback.tsx'
import { RowLink } from '../../forms/DataTable.tsx'
import { KINDS, scannedSubject, traceAddress } from './address.ts'
import { nameOf } from './flow.ts'

const addressOf = ({ kind, id, sensor }: Match): string => traceAddress({ [kind]: id, sensor })

/** It takes the focus, so that one label after another can be scanned. */
export function TraceSearch() {
  const [text, setText] = useState('')
  const [, navigate] = useLocation()
  const search = useMutation({
    mutationFn: async (id: string) => (await api.get<{ items: Match[] }>('/trace/matches', { id })).items,
    onSuccess: ([only, other]) => only && !other && go(addressOf(only)),
  })
  function go(address: string): void {
    setText('')
    navigate(address)
  }
  function submit(event: FormEvent): void {
    event.preventDefault()
    const scanned = scannedSubject(text.trim())
    if (scanned) go(traceAddress(scanned))
    else if (text.trim()) search.mutate(text.trim())
  }
  return (
    <Stack component="form" role="search" gap="xs" onSubmit={submit}>
      <Group gap="xs" align="flex-end" wrap="nowrap" maw={640}>
        <TextInput
          flex={1}
          label="Type or scan an id"
          placeholder="Sample, lot, vessel, run, welder, mould, recipe or sensor"
          leftSection={<IconSearch size={16} aria-hidden />}
          autoComplete="off"
          autoFocus={matchMedia('(pointer: fine)').matches}
          value={text}
          onChange={({ target }) => setText(target.value)}
        />
        <Button type="submit" loading={search.isPending}>
          Trace
        </Button>
      </Group>
      <ErrorNote error={search.error} />
      {search.data && search.data.length !== 1 && (
        <Group gap="0 1rem" role="status" fz="sm">
          <Text size="sm">{search.data.length === 0 ? `Nothing has the id "${search.variables}".` : 'Which one?'}</Text>
          {search.data.map((match) => (
            <RowLink key={addressOf(match)} to={addressOf(match)}>
              {KINDS[match.kind]} {nameOf(match)}
            </RowLink>
          ))}
        </Group>
      )}
    </Stack>
  )
}
