export default function ExportsPage(): null {
  return null
}
