import { expect, test } from 'vitest'
import { PASSWORD, startMailServer } from '../services/notify/servers.ts'
import { accessibilityFaults, openPage } from '../support/browser.ts'
import { needs } from '../support/processes.ts'
import { startTestService } from '../support/service.ts'

test.skipIf(needs('chromium'))('the test button reports a wrong password, then a delivery', { timeout: 300_000 }, async () => {
  const [service, smtp] = [await startTestService(), await startMailServer()]
  const page = await openPage(service.link().replace('/#', '/notifications#'))
  const press = (name: string) => page.getByRole('button', { name, exact: true }).click()
  await press('Add e-mail')
  const fields = {
    'Channel name': 'Shift',
    'SMTP host': '127.0.0.1',
    Port: smtp.channel.port,
    'From address': 'hw@yard.example',
    'User name': 'yard',
    'Send to': 'a@yard.example, b@yard.example',
  }
  for (const [name, value] of Object.entries(fields)) await page.getByRole('textbox', { name }).fill(String(value))
  await page.getByLabel('Password', { exact: true }).fill('not this one')
  await page.getByLabel('Security').selectOption('none')
  expect(await accessibilityFaults(page)).toEqual([])
  await press('Save')
  await press('Send a test')
  const card = page.getByRole('article', { name: 'Shift' })
  await card.getByText(/Test to b@yard.example.*refused the user name or password/).waitFor()
  expect(smtp.mails).toEqual([])

  await press('Edit Shift')
  await page.getByLabel('Password', { exact: true }).fill(PASSWORD)
  await press('Save')
  await press('Send a test')
  await card.getByText(/Test to b@yard.example.*The server took it/).waitFor()
  expect(smtp.mails.flatMap(({ to }) => to)).toEqual(['a@yard.example', 'b@yard.example'])
  expect(await page.getByRole('table', { name: 'Deliveries' }).getByText('Failed').count()).toBe(2)
  expect(await accessibilityFaults(page)).toEqual([])
})
