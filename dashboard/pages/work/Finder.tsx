import { useEffect, useRef, useState } from 'react'
import { CodeField } from './fields.tsx'

interface FinderProps {
  label: string
  codes: string[]
  unknown(code: string): string
  onFound(code: string): void
}

/** One field that goes straight to whatever is scanned. */
export function Finder({ onFound, ...field }: FinderProps) {
  const [text, setText] = useState('')
  const box = useRef<HTMLDivElement>(null)
  // Taking the focus only once a scan begins keeps a tablet's keyboard from covering the page.
  useEffect(() => {
    function catchScan({ key, target, ctrlKey, metaKey }: KeyboardEvent): void {
      const elsewhere = target instanceof HTMLInputElement || document.querySelector('[role=dialog]')
      if (!/^\S$/.test(key) || ctrlKey || metaKey || elsewhere) return
      const input = box.current?.querySelector('input')
      input?.focus()
      input?.select()
    }
    window.addEventListener('keydown', catchScan, true)
    return () => window.removeEventListener('keydown', catchScan, true)
  }, [])
  function take(code: string): void {
    setText('')
    onFound(code)
  }
  return (
    <div ref={box}>
      <CodeField {...field} value={text} onChange={setText} onTake={take} />
    </div>
  )
}
