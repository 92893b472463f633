/** Saves exactly what is on screen, where a link to the route could give something newer. */
export function saveText(filename: string, text: string): void {
  const href = URL.createObjectURL(new Blob([text], { type: 'application/octet-stream' }))
  Object.assign(document.createElement('a'), { href, download: filename }).click()
  setTimeout(() => URL.revokeObjectURL(href), 60_000)
}

export const saveJson = (filename: string, value: unknown): void => saveText(filename, `${JSON.stringify(value, null, 2)}\n`)
