import { Command } from 'commander'
import { dataOption } from './options.ts'

export const restoreCommand = new Command('restore')
  .description('make a new data folder from a backup')
  .argument('<file>', 'a zip made by hullwatch backup')
  .addOption(dataOption())
  .action(async (file: string, { data }: { data: string }) => {
    const { restore } = await import('../backup/restore.ts')
    const { made_at } = await restore(file, data)
    console.log(`Restored the backup of ${made_at} to ${data}. Check it with: hullwatch verify ${data}`)
  })
