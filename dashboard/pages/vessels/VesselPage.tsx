export default function VesselPage(): null {
  return null
}
