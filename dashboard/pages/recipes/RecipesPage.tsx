export default function RecipesPage(): null {
  return null
}
