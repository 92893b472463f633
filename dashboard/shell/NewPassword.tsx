import { PasswordInput } from '@mantine/core'
import { hasLength, matchesField, type UseFormReturnType } from '@mantine/form'
import { MIN_PASSWORD_LENGTH } from '../../rules/schemas/password.ts'

export const NO_PASSWORD = { password: '', again: '' }

export const PASSWORD_CHECKS = {
  password: hasLength({ min: MIN_PASSWORD_LENGTH }, `Use at least ${MIN_PASSWORD_LENGTH} characters`),
  again: matchesField('password', 'The two passwords differ'),
}

/** The two fields of a form that starts from NO_PASSWORD and validates with PASSWORD_CHECKS. */
export function NewPassword({ form }: { form: Pick<UseFormReturnType<typeof NO_PASSWORD>, 'getInputProps'> }) {
  const hint = `At least ${MIN_PASSWORD_LENGTH} characters. A few unrelated words work well.`
  return (
    <>
      <PasswordInput label="New password" description={hint} size="md" autoComplete="new-password" {...form.getInputProps('password')} />
      <PasswordInput label="Repeat the password" size="md" autoComplete="new-password" {...form.getInputProps('again')} />
    </>
  )
}
