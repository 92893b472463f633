export default function RecipePage(): null {
  return null
}
