export default function HealthPage(): null {
  return null
}
