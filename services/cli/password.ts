import { createInterface } from 'node:readline'

const MAX_PIPED_BYTES = 4096

/** With no output of its own, readline echoes nothing. */
async function typed(): Promise<string> {
  const terminal = createInterface({ input: process.stdin, terminal: true, historySize: 0 })
  const lines = terminal[Symbol.asyncIterator]()
  async function ask(question: string): Promise<string> {
    process.stderr.write(question)
    const { done, value } = await lines.next()
    process.stderr.write('\n')
    if (done) throw new Error('No password was given, so nothing was changed')
    return value
  }
  try {
    const password = await ask('New password: ')
    if (password !== (await ask('Repeat it: '))) throw new Error('The two passwords differ, so nothing was changed')
    return password
  } finally {
    terminal.close()
  }
}

async function piped(): Promise<string> {
  const { decodeText } = await import('../../ingest/text.ts')
  let bytes = Buffer.alloc(0)
  for await (const chunk of process.stdin) {
    bytes = Buffer.concat([bytes, chunk])
    if (bytes.length > MAX_PIPED_BYTES) throw new Error('Standard input is too long to be a password')
  }
  const { text, guessed } = decodeText(bytes)
  if (guessed) throw new Error('The password on standard input is not UTF-8')
  const password = text.replace(/[\r\n]+$/, '')
  if (!password || /[\r\n]/.test(password)) throw new Error('Give the password as one line on standard input, or run this in a terminal')
  return password
}

/** Never from an argument, which the process list and the shell's history would show. */
export const readPassword = (): Promise<string> => (process.stdin.isTTY ? typed() : piped())
