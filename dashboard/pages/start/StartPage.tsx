export default function StartPage(): null {
  return null
}
