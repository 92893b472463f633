export default function WeldersPage(): null {
  return null
}
