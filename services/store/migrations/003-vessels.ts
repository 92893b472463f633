export default `
-- All of these are indexes over the ledger. A stale vessel has evidence that its row has not seen.
CREATE TABLE vessels (
  id TEXT PRIMARY KEY,
  started_at INTEGER NOT NULL,
  stale INTEGER NOT NULL,
  day TEXT,
  type TEXT,
  state TEXT,
  verdict TEXT,
  flagged INTEGER,
  summary TEXT
) STRICT;
CREATE INDEX vessels_by_start ON vessels (started_at, id, stale, state, verdict, flagged, type, day);
CREATE INDEX vessels_stale ON vessels (id) WHERE stale = 1;
CREATE INDEX runs_unsettled ON runs (vessel) WHERE stale <> 0;

-- A series is the vessels of one mould, or of one laminate schedule and crew.
CREATE TABLE vessel_runs (run TEXT PRIMARY KEY, vessel TEXT NOT NULL, started_at INTEGER NOT NULL, mould TEXT, series TEXT) STRICT, WITHOUT ROWID;
CREATE INDEX vessel_runs_by_vessel ON vessel_runs (vessel, started_at);
CREATE INDEX vessel_runs_by_mould ON vessel_runs (mould, vessel);
CREATE INDEX vessel_runs_by_series ON vessel_runs (series, started_at, run, vessel);

-- The sectionings and laminate samples that have not been withdrawn.
CREATE TABLE series_tests (id INTEGER PRIMARY KEY, vessel TEXT NOT NULL, run TEXT NOT NULL, passed INTEGER NOT NULL, retest_of INTEGER) STRICT;

CREATE TABLE production_lot_vessels (vessel TEXT PRIMARY KEY, lot TEXT NOT NULL) STRICT, WITHOUT ROWID;
CREATE INDEX production_lot_members ON production_lot_vessels (lot);

-- What went into each vessel, by which run, and for a sensor over what time.
CREATE TABLE trace_links (
  kind TEXT NOT NULL,
  subject TEXT NOT NULL,
  vessel TEXT NOT NULL,
  run TEXT NOT NULL,
  detail TEXT NOT NULL,
  from_ts INTEGER NOT NULL,
  to_ts INTEGER NOT NULL,
  PRIMARY KEY (kind, subject, vessel, run, detail)
) STRICT, WITHOUT ROWID;
CREATE INDEX trace_links_by_vessel ON trace_links (vessel);
CREATE INDEX trace_links_by_run ON trace_links (run);

-- Reviewing a run enters its vessel.
UPDATE runs SET stale = 1;
`
