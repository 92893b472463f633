import { Directory } from '../../ingest/devices/directory.ts'
import type { Asset } from '../../rules/schemas/asset.ts'
import type { Binding } from '../../rules/schemas/binding.ts'
import type { Lot } from '../../rules/schemas/lot.ts'
import type { Mould } from '../../rules/schemas/mould.ts'
import type { Welder } from '../../rules/schemas/welder.ts'
import type { Database } from './database.ts'
import { Recipes } from './recipes.ts'
import { Register } from './register.ts'

/** The yard's registers, as they stand now. */
export class Yard {
  readonly assets: Register<Asset>
  readonly bindings: Register<Binding>
  readonly lots: Register<Lot>
  readonly moulds: Register<Mould>
  readonly welders: Register<Welder>
  readonly recipes: Recipes
  readonly settings: Register<{ id: 'timezone'; value: string }>
  #directory: { version: number; directory: Directory } | undefined

  constructor(db: Database) {
    this.assets = new Register(db, 'asset')
    this.bindings = new Register(db, 'binding')
    this.lots = new Register(db, 'lot')
    this.moulds = new Register(db, 'mould')
    this.welders = new Register(db, 'welder')
    this.recipes = new Recipes(db)
    this.settings = new Register(db, 'setting')
  }

  /** The bindings in force by topic, built again only after one has changed. */
  get directory(): Directory {
    const { version } = this.bindings
    if (this.#directory?.version !== version) this.#directory = { version, directory: new Directory(this.bindings.all()) }
    return this.#directory.directory
  }

  get timezone(): string {
    return this.settings.get('timezone')?.value ?? 'UTC'
  }
}
