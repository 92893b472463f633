export default function WorkPage(): null {
  return null
}
