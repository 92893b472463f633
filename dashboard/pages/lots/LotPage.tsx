export default function LotPage(): null {
  return null
}
