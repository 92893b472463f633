export default function AuditPage(): null {
  return null
}
