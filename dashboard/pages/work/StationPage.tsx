export default function StationPage(): null {
  return null
}
