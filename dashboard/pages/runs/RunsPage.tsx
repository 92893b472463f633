export default function RunsPage(): null {
  return null
}
