import { Command } from 'commander'

const SHOWN_FAULTS = 20

/** What is being checked may be forged, so nothing from it may start a line or move the cursor. */
const say = (line: string): void => console.log(line.replace(/\p{Cc}/gu, ' '))

export const verifyCommand = new Command('verify')
  .description('Check a dossier or a data folder, offline. Exits 0 only if it is intact')
  .argument('<path>', 'a dossier.zip, or a data folder')
  .option('--key <fingerprint>', 'the key that it must be signed by')
  .option('--against <file>', 'a chain head or dossier kept from earlier, which the data folder must still agree with')
  .action(async (path: string, options: { key?: string; against?: string }) => {
    const { verifyPath } = await import('../records/verify/index.ts')
    const { head, notes, faults } = await verifyPath(path, options)
    if (head) say(`Key fingerprint: ${head.fingerprint}`)
    if (head) say(`Chain head: entry ${head.seq}, ${head.hash}, signed ${head.signed_at}`)
    for (const note of notes) say(note)
    for (const fault of faults.slice(0, SHOWN_FAULTS)) say(`FAULT: ${fault}`)
    if (faults.length > SHOWN_FAULTS) say(`…and ${faults.length - SHOWN_FAULTS} more faults`)
    say(faults.length === 0 ? 'Intact' : 'NOT INTACT')
    if (faults.length > 0) process.exitCode = 1
  })
