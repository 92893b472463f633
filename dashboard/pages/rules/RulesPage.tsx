export default function RulesPage(): null {
  return null
}
