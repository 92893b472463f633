export default function WallPage(): null {
  return null
}
