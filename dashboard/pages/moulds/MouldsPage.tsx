export default function MouldsPage(): null {
  return null
}
