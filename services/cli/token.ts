import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { Command, Option } from 'commander'
import { ROLES } from '../auth/roles.ts'
import type { NewToken, Tokens } from '../auth/tokens.ts'
import { dataOption } from './options.ts'

/** Whoever can write to the data folder needs no credential, so the record can say no more than this. */
const ACTOR = 'command line'

/** Takes no lock on the folder, so it works beside a running service. */
async function withTokens(data: string, work: (tokens: Tokens) => void, { create = false } = {}): Promise<void> {
  const [{ Database, DATABASE_FILE }, { Tokens }] = await Promise.all([import('../store/database.ts'), import('../auth/tokens.ts')])
  if (!create && !existsSync(join(data, DATABASE_FILE))) throw new Error(`${data} is not a Hullwatch data folder. Name it with --data`)
  const db = new Database(data)
  try {
    work(new Tokens(db))
  } finally {
    db.close()
  }
}

const create = new Command('create')
  .description('print a new token; it cannot be shown again')
  .addOption(new Option('--role <role>', 'what it may do').choices(ROLES).makeOptionMandatory())
  .requiredOption('--name <name>', 'who or what holds it, as the record will say')
  .option('--assets <ids...>', 'the only assets for which a device may publish, parted by commas or spaces')
  .addOption(dataOption())
  .action(({ data, name, role, assets }: NewToken & { data: string }) => {
    const request = { name, role, assets: assets?.flatMap((list) => list.split(',')) }
    return withTokens(data, (tokens) => console.log(tokens.create(request, ACTOR)), { create: true })
  })

const list = new Command('list')
  .description('list the tokens in use')
  .addOption(dataOption())
  .action(({ data }: { data: string }) =>
    withTokens(data, (tokens) => {
      for (const { id, role, created_at, name, assets } of tokens.list()) {
        console.log(`${id}  ${role.padEnd(10)}  ${created_at}  ${name}${assets ? ` (${assets.join(', ')})` : ''}`)
      }
    }),
  )

const revoke = new Command('revoke')
  .description('withdraw a token, and end the sessions that were opened with it')
  .argument('<id>', 'as "token list" shows it')
  .addOption(dataOption())
  .action((id: string, { data }: { data: string }) =>
    withTokens(data, (tokens) => console.log(`Revoked the token of ${tokens.revoke(id, ACTOR).name}`)),
  )

export const tokenCommand = new Command('token').description('manage tokens').addCommand(create).addCommand(list).addCommand(revoke)
