export default function HistoryPage(): null {
  return null
}
