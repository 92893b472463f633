import { Card } from '@mantine/core'
import { useElementSize } from '@mantine/hooks'
import { IconAlertTriangle } from '@tabler/icons-react'
import { Link } from 'wouter'
import classes from './FlowPicture.module.css'
import { type FlowNode, type Place, placesOf } from './flow.ts'

const NODE_PX = 44
const ROW_PX = 52
const INDENT_PX = 22
const EDGE_PX = 2
const STACK_BELOW_PX = 640
const WIDEST_COLUMN_PX = 400
const LETTER_PX = 7.6

/** Cuts from the middle, since numbers differ at their ends. */
function fitted(text: string, width: number): string {
  const [letters, room] = [[...text], Math.floor((width - 20) / LETTER_PX)]
  const half = Math.max(1, Math.floor((room - 1) / 2))
  return letters.length <= room ? text : `${letters.slice(0, half).join('')}…${letters.slice(-half).join('')}`
}

function Box({ node: { caption, name, href, alert }, x, y, width }: { node: FlowNode; x: number; y: number; width: number }) {
  return (
    <Link href={href} className={`${classes.node} ${alert ? classes.alert : ''}`} aria-label={`${caption}: ${name}`}>
      <title>{`${caption}: ${name}`}</title>
      <rect x={x} y={y} width={width} height={NODE_PX} rx={6} />
      {alert && <IconAlertTriangle x={x + 9} y={y + 6} size={14} color="var(--hw-caution)" aria-hidden />}
      <text x={x + (alert ? 27 : 10)} y={y + 17} className={classes.caption}>
        {caption}
      </text>
      <text x={x + 10} y={y + 35} className={classes.name}>
        {fitted(name, width)}
      </text>
    </Link>
  )
}

function Drawing({ root, width }: { root: FlowNode; width: number }) {
  const stacked = width < STACK_BELOW_PX
  const places = placesOf(root, stacked)
  const count = (axis: keyof Place): number => 1 + Math.max(...[...places.values()].map((place) => place[axis]))
  const step = stacked ? INDENT_PX : Math.min(WIDEST_COLUMN_PX, (width - 2 * EDGE_PX) / (count('column') - 0.22))
  const heaviest = Math.max(20, ...[...places.keys()].map(({ weight = 1 }) => weight))
  function boxOf(node: FlowNode) {
    const { column = 0, row = 0 } = places.get(node) ?? {}
    const x = EDGE_PX + column * step
    return { x, y: EDGE_PX + row * ROW_PX, width: stacked ? width - EDGE_PX - x : step * 0.78 }
  }
  function edge(parent: FlowNode, child: FlowNode): string {
    const [from, to] = [boxOf(parent), boxOf(child)]
    const [left, y0, y1] = [from.x + from.width, from.y + NODE_PX / 2, to.y + NODE_PX / 2]
    const bend = (left + to.x) / 2
    return stacked ? `M${from.x + INDENT_PX / 2} ${y0}V${y1}H${to.x}` : `M${left} ${y0}C${bend} ${y0} ${bend} ${y1} ${to.x} ${y1}`
  }
  const keyOf = (node: FlowNode): string => JSON.stringify(places.get(node))
  const nodes = [...places.keys()]
  return (
    <svg
      className={classes.picture}
      width={width}
      height={(count('row') - 1) * ROW_PX + NODE_PX + 2 * EDGE_PX}
      aria-label="The trace as a picture"
    >
      {nodes.flatMap((parent) =>
        parent.children.map((child) => (
          <path
            key={keyOf(parent) + keyOf(child)}
            className={classes.edge}
            d={edge(parent, child)}
            strokeWidth={stacked ? 2 : 2 + (14 * (child.weight ?? 0)) / heaviest}
          />
        )),
      )}
      {nodes.map((node) => (
        <Box key={keyOf(node)} node={node} {...boxOf(node)} />
      ))}
    </svg>
  )
}

/** Drawn at the size that it has on screen, so that its type never shrinks. */
export function FlowPicture({ root }: { root: FlowNode }) {
  const { ref, width } = useElementSize()
  return (
    <Card>
      <div ref={ref}>{width > 0 && <Drawing root={root} width={width} />}</div>
    </Card>
  )
}
