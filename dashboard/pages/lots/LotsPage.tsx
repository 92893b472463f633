export default function LotsPage(): null {
  return null
}
