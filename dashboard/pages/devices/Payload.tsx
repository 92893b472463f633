import { Anchor, Text } from '@mantine/core'
import { useState } from 'react'
import type { ShownPayload } from '../../../services/store/rejects.ts'
import classes from './devices.module.css'

const SHORT_CHARACTERS = 160
const LONG_CHARACTERS = 4000

export const Topic = ({ topic }: { topic: string }) => <span className={classes.topic}>{topic.slice(0, LONG_CHARACTERS)}</span>

export function Payload({ payload, encoding }: ShownPayload) {
  const [isOpen, setOpen] = useState(false)
  if (payload === '')
    return (
      <Text size="sm" c="dimmed">
        Empty
      </Text>
    )
  const start = payload.slice(0, isOpen ? LONG_CHARACTERS : SHORT_CHARACTERS)
  return (
    <div className={classes.payload}>
      {encoding === 'hex' && (
        <Text span size="xs" c="dimmed">
          Binary, in hex:{' '}
        </Text>
      )}
      <code className={classes.code}>
        {encoding === 'hex' ? start.replace(/..(?!$)/g, '$& ') : start}
        {start.length < payload.length && '…'}
      </code>{' '}
      {payload.length > SHORT_CHARACTERS && (
        <Anchor component="button" type="button" size="xs" aria-expanded={isOpen} onClick={() => setOpen(!isOpen)}>
          {isOpen ? 'Less' : 'More'}
        </Anchor>
      )}
    </div>
  )
}
