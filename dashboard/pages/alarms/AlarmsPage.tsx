export default function AlarmsPage(): null {
  return null
}
