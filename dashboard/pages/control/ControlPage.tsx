export default function ControlPage(): null {
  return null
}
