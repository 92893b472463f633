import { Command } from 'commander'
import { dataOption } from './options.ts'

export const backupCommand = new Command('backup')
  .description('save a data folder as one zip, even while the service runs')
  .argument('<file>', 'the zip to make')
  .addOption(dataOption())
  .action(async (file: string, { data }: { data: string }) => {
    const { backUp } = await import('../backup/backup.ts')
    const { made_at } = await backUp(data, file)
    console.log(`Saved ${data}, as it stood at ${made_at}, to ${file}`)
    console.log('It is not encrypted, and holds the signing key, password hashes and notification secrets. Guard it like the data folder.')
  })
