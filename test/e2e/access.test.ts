import type { Page } from 'playwright-core'
import { expect, test } from 'vitest'
import { expectSound, openPage } from '../support/browser.ts'
import { needs } from '../support/processes.ts'
import { startTestService } from '../support/service.ts'
import { YARD } from '../support/yard.ts'

const [PASSWORD, OTHER] = ['keel and rudder', 'transom and bow']

const press = (page: Page, name: string) => page.getByRole('button', { name, exact: true }).click()

async function fill(page: Page, fields: Record<string, string>) {
  for (const [label, value] of Object.entries(fields)) await page.getByLabel(label, { exact: true }).fill(value)
}
const twice = (password: string) => ({ 'New password': password, 'Repeat the password': password })

test.skipIf(needs('chromium'))(
  'the one-time link makes an administrator, who adds a user and disables them under an open page',
  async () => {
    const service = await startTestService()
    const admin = await openPage(service.setupUrl)
    await fill(admin, { 'Your name': 'Yard manager', ...twice(PASSWORD) })
    await expectSound(admin)
    await press(admin, 'Create administrator')
    await admin.waitForURL(`${service.url}/start`)

    await admin.getByRole('link', { name: 'Users and tokens' }).first().click()
    await press(admin, 'Add a user')
    await fill(admin, { Name: 'yard manager', ...twice(PASSWORD) })
    await press(admin, 'Add')
    await admin.getByText('The name belongs to a user already').waitFor()
    await expectSound(admin)
    await fill(admin, { Name: 'Shift lead' })
    await press(admin, 'Add')
    await admin.getByRole('listitem').getByText('Shift lead').waitFor()

    const lead = await openPage(service.setupUrl, { colorScheme: 'dark' })
    await fill(lead, { 'Your name': 'Latecomer', ...twice(PASSWORD) })
    await press(lead, 'Create administrator')
    await press(lead, 'Sign in instead')
    await fill(lead, { Name: 'Shift lead', Password: PASSWORD })
    await expectSound(lead)
    await press(lead, 'Sign in')
    await press(lead, 'Change password')
    await fill(lead, { 'Current password': PASSWORD, ...twice(OTHER) })
    await press(lead, 'Save')
    await lead.getByText('Your password has been changed').waitFor()
    expect(await service.users.verify('Shift lead', OTHER)).toBeDefined()
    await lead.reload()
    await lead.getByRole('button', { name: 'Sign out' }).waitFor()

    await press(admin, 'Edit: Shift lead')
    await admin.getByLabel('Disabled').check()
    await press(admin, 'Save')
    await lead.getByRole('heading', { name: 'Sign in' }).waitFor()
  },
  120_000,
)

test.skipIf(needs('chromium'))(
  'on a phone, a new token is shown once and can be revoked',
  async () => {
    const service = await startTestService()
    await service.json('/apply', YARD)
    const page = await openPage(`${service.url}/users`, { viewport: { width: 390, height: 800 }, colorScheme: 'dark' })
    await press(page, 'Use a token')
    await fill(page, { 'Access token': service.token.admin })
    await press(page, 'Sign in')
    await press(page, 'Make a token')
    await fill(page, { Name: 'Oven <b>PLC' })
    await page.getByRole('dialog').getByLabel('Assets').click()
    await page.getByRole('option', { name: 'oven-a' }).click()
    await page.getByLabel('Name', { exact: true }).press('Enter')
    const token = await page.getByLabel('Token', { exact: true }).inputValue()
    expect(service.tokens.verify(token)).toMatchObject({ name: 'Oven <b>PLC', role: 'device', assets: ['oven-a'] })
    await press(page, 'Copy')
    await page.getByRole('button', { name: 'Copied' }).waitFor()
    await press(page, 'Done')
    await expectSound(page)
    expect(await page.content()).not.toContain(token)

    await press(page, 'Revoke: Oven <b>PLC')
    await press(page, 'Revoke')
    await page.getByRole('dialog').waitFor({ state: 'detached' })
    expect(service.tokens.verify(token)).toBeUndefined()
  },
  120_000,
)
