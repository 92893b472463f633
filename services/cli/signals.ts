/** Resolves at the first SIGINT or SIGTERM. Later ones are absorbed: under npm, one Ctrl-C arrives twice. */
export function stopSignal(): Promise<NodeJS.Signals> {
  return new Promise((resolve) => {
    process.on('SIGINT', resolve).on('SIGTERM', resolve)
  })
}
