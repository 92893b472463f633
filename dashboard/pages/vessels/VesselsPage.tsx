export default function VesselsPage(): null {
  return null
}
