export default function AssetsPage(): null {
  return null
}
