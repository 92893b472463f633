const MAX_REMEMBERED = 20_000
const MAX_LENGTH = 300

/** Keeps a pure function's answers, within a bound. Giving back the same strings also spares hashing them at every look-up. */
export function remembering<Answer>(work: (text: string) => Answer): (text: string) => Answer {
  const answers = new Map<string, Answer>()
  return (text) => {
    const known = answers.get(text)
    if (known !== undefined) return known
    const answer = work(text)
    if (answers.size === MAX_REMEMBERED) answers.clear()
    if (answer !== undefined && text.length <= MAX_LENGTH) answers.set(text, answer)
    return answer
  }
}
