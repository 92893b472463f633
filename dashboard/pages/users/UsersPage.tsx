export default function UsersPage(): null {
  return null
}
