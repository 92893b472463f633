export default function DevicesPage(): null {
  return null
}
