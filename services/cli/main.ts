#!/usr/bin/env node
import { Command } from 'commander'
import { VERSION } from '../package.ts'
import { refuseNewerFolder } from '../store/format.ts'
import { applyCommand } from './apply.ts'
import { backupCommand } from './backup.ts'
import { demoCommand } from './demo.ts'
import { importCommand } from './import.ts'
import { forgetEmptySettings } from './options.ts'
import { restoreCommand } from './restore.ts'
import { serveCommand } from './serve.ts'
import { simulateCommand } from './simulate.ts'
import { tokenCommand } from './token.ts'
import { userCommand } from './user.ts'
import { verifyCommand } from './verify.ts'

// Each command imports what is heavy only when it runs, so that the others start quickly.
const program = new Command('hullwatch')
  .description('Production-floor monitor for boatyards')
  .version(VERSION)
  .addCommand(serveCommand)
  .addCommand(demoCommand)
  .addCommand(tokenCommand)
  .addCommand(userCommand)
  .addCommand(applyCommand)
  .addCommand(importCommand)
  .addCommand(simulateCommand)
  .addCommand(verifyCommand)
  .addCommand(backupCommand)
  .addCommand(restoreCommand)
  .hook('preAction', (_, command) => {
    const folder = command === verifyCommand ? command.args[0] : command.opts().data
    if (folder) refuseNewerFolder(folder)
  })

forgetEmptySettings(process.env)
try {
  await program.parseAsync()
} catch (error) {
  console.error(`error: ${(error instanceof Error ? error.message : String(error)).replace(/\s*\n\s*/g, ' ')}`)
  process.exitCode = 1
}
