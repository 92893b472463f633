import { Argument, Command, Option } from 'commander'
import { USER_ROLES, type UserRole } from '../auth/roles.ts'
import type { UserInfo, Users } from '../auth/users.ts'
import { withFolder } from './folder.ts'
import { dataOption } from './options.ts'
import { readPassword } from './password.ts'

type Folder = { data: string }
type Change = Parameters<Users['change']>[1]

async function withUsers(data: string, work: (users: Users, actor: string) => unknown, options = {}): Promise<void> {
  const { Users } = await import('../auth/users.ts')
  await withFolder(data, (db, actor) => work(new Users(db), actor), options)
}

const lineOf = ({ role, disabled, name }: UserInfo): string => `${role.padEnd(10)}  ${disabled ? 'disabled' : 'active  '}  ${name}`

function change(name: string, { data }: Folder, wanted: () => Change | Promise<Change>): Promise<void> {
  return withUsers(data, async (users, actor) => {
    const user = users.named(name)
    if (!user) throw new Error(`There is no user "${name}". "hullwatch user list" shows them`)
    console.log(lineOf(await users.change(user.id, await wanted(), actor)))
  })
}

export const userCommand = new Command('user').description('manage users, and reset a lost password')

const subcommand = (usage: string, description: string): Command =>
  userCommand.command(usage).description(description).addOption(dataOption())

subcommand('create', 'add a user; the password is asked for, or read from standard input')
  .addOption(new Option('--role <role>', 'what they may do').choices(USER_ROLES).makeOptionMandatory())
  .requiredOption('--name <name>', 'what they sign in with, and what the record will call them')
  .action(async ({ data, name, role }: Folder & { name: string; role: UserRole }) => {
    const request = { name, role, password: await readPassword() }
    await withUsers(data, async (users, actor) => console.log(lineOf(await users.create(request, actor))), { create: true })
  })

subcommand('list', 'list the users').action(({ data }: Folder) =>
  withUsers(data, (users) => {
    for (const user of users.list()) console.log(lineOf(user))
  }),
)

subcommand('reset <name>', 'set a new password, which is asked for, or read from standard input').action((name: string, folder: Folder) =>
  change(name, folder, async () => ({ password: await readPassword() })),
)

subcommand('role <name>', "change a user's role")
  .addArgument(new Argument('<role>').choices(USER_ROLES))
  .action((name: string, role: UserRole, folder: Folder) => change(name, folder, () => ({ role })))

subcommand('disable <name>', 'sign a user out, and keep them out').action((name: string, folder: Folder) =>
  change(name, folder, () => ({ disabled: true })),
)

subcommand('enable <name>', 'let a disabled user sign in again').action((name: string, folder: Folder) =>
  change(name, folder, () => ({ disabled: false })),
)
