export default function TracePage(): null {
  return null
}
