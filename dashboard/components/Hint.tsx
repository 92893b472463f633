import { Text } from '@mantine/core'

/** A guess at why a moulding failed, marked as one. */
export const Hint = ({ cause, size = 'sm' }: { cause: string | undefined; size?: 'sm' | 'md' }) =>
  cause && (
    <Text size={size}>
      <b>Likely cause: {cause}.</b>{' '}
      <Text span size="xs" c="dimmed">
        A hint, and no part of the verdict.
      </Text>
    </Text>
  )
