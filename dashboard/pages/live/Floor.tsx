import { Button, VisuallyHidden } from '@mantine/core'
import { IconBuildingFactory2 } from '@tabler/icons-react'
import { Link } from 'wouter'
import type { AssetKind } from '../../../rules/quantities.ts'
import type { Asset } from '../../../rules/schemas/asset.ts'
import { Empty } from '../../components/layout.tsx'
import { useHasRole, useLive } from '../../live/store.ts'
import classes from './live.module.css'
import { MachineTile } from './MachineTile.tsx'
import { RoomTile } from './RoomTile.tsx'
import { activeOn, rankOf } from './Tile.tsx'

const ORDER: AssetKind[] = ['moulder', 'lamination_zone', 'welding_station', 'cure_oven', 'store', 'hdpe_area']
const CALM = 9

function NothingToWatch() {
  const admin = useHasRole()
  return (
    <Empty icon={IconBuildingFactory2} title="No moulders, zones or stores yet">
      {admin ? (
        <Button component={Link} href="/start" mt="xs">
          Set up the yard
        </Button>
      ) : (
        'They show here as soon as an administrator adds them.'
      )}
    </Empty>
  )
}

/** A tile for every asset. Within each group the worst comes first; the calm ones keep their order. */
export function Floor({ brief }: { brief?: boolean }) {
  const alarms = useLive('alarms')
  const worst = (asset: Asset): number => Math.min(CALM, ...activeOn(alarms, asset).map(rankOf))
  const assets = useLive('assets').toSorted((a, b) => worst(a) - worst(b) || ORDER.indexOf(a.kind) - ORDER.indexOf(b.kind))
  if (assets.length === 0) return <NothingToWatch />
  const tile = (asset: Asset) =>
    asset.kind === 'moulder' || asset.kind === 'welding_station' ? (
      <MachineTile key={asset.id} asset={asset} brief={brief} />
    ) : (
      <RoomTile key={asset.id} asset={asset} />
    )
  return (
    <div className={classes.tiles}>
      <VisuallyHidden component="h2">Assets</VisuallyHidden>
      <div className={classes.moulders}>{assets.filter(({ kind }) => kind === 'moulder').map(tile)}</div>
      <div className={classes.others}>{assets.filter(({ kind }) => kind !== 'moulder').map(tile)}</div>
    </div>
  )
}
