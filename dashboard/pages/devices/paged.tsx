import { TextInput } from '@mantine/core'
import { useDebouncedValue, useInterval } from '@mantine/hooks'
import { keepPreviousData, useQuery } from '@tanstack/react-query'
import { useState } from 'react'
import type { Page } from '../../../services/store/page.ts'
import { api, type Query } from '../../api/client.ts'
import { Pager } from '../../components/Pager.tsx'

const POLL_MS = 3000
const TYPING_MS = 300

/** A list that is searched, turned and kept fresh. It holds still under an open dialog, whose row might otherwise leave the page. */
export function usePagedList<Answer extends Page<unknown>>(route: string, searchLabel: string, filter: Query) {
  const [typed, setTyped] = useState('')
  const [search] = useDebouncedValue(typed.trim(), TYPING_MS)
  const asked = JSON.stringify([search, filter])
  const [turned, setTurned] = useState({ asked, cursors: [] as string[] })
  const cursors = turned.asked === asked ? turned.cursors : []
  const parameters = { ...filter, search, cursor: cursors.at(-1) }
  const query = useQuery({
    queryKey: [route, parameters],
    queryFn: () => api.get<Answer>(route, parameters),
    placeholderData: keepPreviousData,
  })
  useInterval(
    () => !search && !document.hidden && !document.querySelector('[role=dialog]') && query.refetch({ cancelRefetch: false }),
    POLL_MS,
    { autoInvoke: true },
  )
  return {
    query,
    isSearched: search !== '',
    searchBox: (
      <TextInput
        type="search"
        size="xs"
        aria-label={searchLabel}
        placeholder={searchLabel}
        value={typed}
        onChange={({ target }) => setTyped(target.value)}
      />
    ),
    pager: <Pager cursors={cursors} next={query.data?.next} onTurn={(to) => setTurned({ asked, cursors: to })} />,
  }
}
