import type { Logger } from 'pino'
import { Bus } from './bus.ts'
import { Alarms } from './monitor/alarms.ts'
import { type Applied, applyDocument } from './monitor/apply.ts'
import { Evidence } from './monitor/evidence.ts'
import { Intake } from './monitor/intake.ts'
import { Monitor } from './monitor/monitor.ts'
import { Runs } from './monitor/runs.ts'
import { StepTags } from './steps/index.ts'
import { Database } from './store/database.ts'
import { Ledger } from './store/ledger.ts'
import { lockFolder } from './store/lock.ts'
import { Readings } from './store/readings.ts'
import { Rejects } from './store/rejects.ts'
import { Yard } from './store/yard.ts'
import { Vessels } from './vessels/vessels.ts'

/** The store, the rules and the alarms, with no network. */
export interface Core {
  site: string
  log: Logger
  bus: Bus
  db: Database
  ledger: Ledger
  yard: Yard
  readings: Readings
  rejects: Rejects
  runs: Runs
  alarms: Alarms
  monitor: Monitor
  intake: Intake
  vessels: Vessels
  steps: StepTags
  /** Applies a yard document, all or nothing, and has every run that relied on a changed entry judged again. */
  apply(document: unknown, actor: string): Applied
  close(): void
}

export function openCore({ data, site, log }: { data: string; site: string; log: Logger }): Core {
  const unlock = lockFolder(data)
  try {
    const core = assemble(new Database(data), site, log)
    return {
      ...core,
      close() {
        core.close()
        unlock()
      },
    }
  } catch (error) {
    unlock()
    throw error
  }
}

function assemble(db: Database, site: string, log: Logger): Core {
  const bus = new Bus(log)
  const store = { site, log, bus, db, ledger: new Ledger(db), yard: new Yard(db), readings: new Readings(db), rejects: new Rejects(db) }
  const runs = new Runs({ ...store, evidence: new Evidence(db, store.yard, store.readings) })
  const alarms = new Alarms(db, bus)
  const monitor = new Monitor({ ...store, runs, alarms })
  const vessels = new Vessels({ ...store, runs, alarms })
  const steps = new StepTags(() => core)
  const intake = new Intake({ ...store, runs, monitor, steps })

  function apply(document: unknown, actor: string): Applied {
    return db.transaction(() => {
      const applied = applyDocument(document, store.yard, actor)
      const changes = [...applied.created, ...applied.updated]
      for (const { kind, id } of changes) runs.registerChanged(kind, id)
      for (const { kind, id } of changes) if (kind === 'binding') steps.bindingChanged(id)
      db.afterCommit(() => {
        monitor.assetsChanged(changes.filter(({ kind }) => kind === 'asset').map(({ id }) => id))
        if (changes.length > 0) bus.emit('yard', undefined)
      })
      return applied
    })
  }

  function close(): void {
    for (const part of [intake, monitor, vessels, runs, db]) part.close()
  }

  const core: Core = { ...store, runs, alarms, monitor, intake, vessels, steps, apply, close }
  return core
}
