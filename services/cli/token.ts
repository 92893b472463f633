import { Command, Option } from 'commander'
import { ROLES } from '../auth/roles.ts'
import type { NewToken, Tokens } from '../auth/tokens.ts'
import { withFolder } from './folder.ts'
import { dataOption } from './options.ts'

async function withTokens(data: string, work: (tokens: Tokens, actor: string) => void, options = {}): Promise<void> {
  const { Tokens } = await import('../auth/tokens.ts')
  await withFolder(data, (db, actor) => work(new Tokens(db), actor), options)
}

const create = new Command('create')
  .description('print a new token; it cannot be shown again')
  .addOption(new Option('--role <role>', 'what it may do').choices(ROLES).makeOptionMandatory())
  .requiredOption('--name <name>', 'who or what holds it, as the record will say')
  .option('--assets <ids...>', 'the only assets for which a device may publish, parted by commas or spaces')
  .addOption(dataOption())
  .action(({ data, name, role, assets }: NewToken & { data: string }) => {
    const request = { name, role, assets: assets?.flatMap((list) => list.split(',')) }
    return withTokens(data, (tokens, actor) => console.log(tokens.create(request, actor)), { create: true })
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
    withTokens(data, (tokens, actor) => console.log(`Revoked the token of ${tokens.revoke(id, actor).name}`)),
  )

export const tokenCommand = new Command('token').description('manage tokens').addCommand(create).addCommand(list).addCommand(revoke)
