export default `
CREATE TABLE ledger (
  seq INTEGER PRIMARY KEY,
  at INTEGER NOT NULL,
  actor TEXT NOT NULL,
  kind TEXT NOT NULL,
  subject TEXT NOT NULL,
  body TEXT NOT NULL,
  hash TEXT NOT NULL
) STRICT;
CREATE INDEX ledger_by_subject ON ledger (kind, subject, seq);
CREATE TRIGGER ledger_no_update BEFORE UPDATE ON ledger BEGIN SELECT RAISE(ABORT, 'the ledger is append-only'); END;
CREATE TRIGGER ledger_no_delete BEFORE DELETE ON ledger BEGIN SELECT RAISE(ABORT, 'the ledger is append-only'); END;

-- Small named values, such as a forwarder's cursor.
CREATE TABLE marks (name TEXT PRIMARY KEY, value ANY NOT NULL) STRICT, WITHOUT ROWID;

CREATE TABLE series (
  id INTEGER PRIMARY KEY,
  asset TEXT NOT NULL,
  sensor TEXT NOT NULL,
  quantity TEXT NOT NULL,
  packed_through INTEGER NOT NULL DEFAULT 0,
  last_ts REAL,
  last_value REAL,
  UNIQUE (asset, sensor, quantity)
) STRICT;

-- One row for each commit: its readings in arrival order. The id counts every reading up to the row's last.
CREATE TABLE journal (id INTEGER PRIMARY KEY, arrived_at INTEGER NOT NULL, readings BLOB NOT NULL) STRICT;

-- The same readings by series and time. The chunks of a series never overlap.
CREATE TABLE chunks (
  id INTEGER PRIMARY KEY,
  series INTEGER NOT NULL,
  from_ts REAL NOT NULL,
  to_ts REAL NOT NULL,
  count INTEGER NOT NULL,
  low REAL NOT NULL,
  low_ts REAL NOT NULL,
  high REAL NOT NULL,
  high_ts REAL NOT NULL,
  packed_at INTEGER NOT NULL,
  journal_through INTEGER NOT NULL,
  points BLOB NOT NULL
) STRICT;
CREATE INDEX chunks_by_time ON chunks (series, from_ts, to_ts, count, low, low_ts, high, high_ts, journal_through);

CREATE TABLE rejects (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  received_at INTEGER NOT NULL,
  topic TEXT NOT NULL,
  reason TEXT NOT NULL,
  payload BLOB NOT NULL
) STRICT;

-- An index over the ledger's events and verdicts. A stale run has evidence that its verdict has not seen.
CREATE TABLE runs (
  id TEXT PRIMARY KEY,
  asset TEXT NOT NULL,
  vessel TEXT,
  started_at INTEGER NOT NULL,
  ended_at INTEGER,
  -- The times of its own start and end events, which no other run can change.
  own_start INTEGER,
  own_end INTEGER,
  verdict TEXT NOT NULL,
  stale INTEGER NOT NULL,
  summary TEXT NOT NULL
) STRICT;
CREATE INDEX runs_by_asset ON runs (asset, started_at);
CREATE INDEX runs_by_own_end ON runs (asset, own_end, own_start);
CREATE INDEX runs_by_start ON runs (started_at, id);
CREATE INDEX runs_by_vessel ON runs (vessel);
CREATE INDEX runs_open ON runs (asset) WHERE ended_at IS NULL;
CREATE INDEX runs_stale ON runs (id) WHERE stale = 1;

-- What each run relies on: register entries, and each asset's readings over a window.
CREATE TABLE run_links (kind TEXT NOT NULL, subject TEXT NOT NULL, run TEXT NOT NULL, PRIMARY KEY (kind, subject, run)) STRICT, WITHOUT ROWID;
CREATE INDEX run_links_by_run ON run_links (run);
CREATE TABLE run_windows (run TEXT NOT NULL, asset TEXT NOT NULL, from_ts INTEGER NOT NULL, to_ts INTEGER NOT NULL, PRIMARY KEY (run, asset)) STRICT, WITHOUT ROWID;
CREATE INDEX run_windows_by_end ON run_windows (asset, to_ts, from_ts);

CREATE TABLE alarms (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  rule TEXT NOT NULL,
  asset TEXT NOT NULL,
  run TEXT,
  state TEXT NOT NULL,
  raised_at INTEGER NOT NULL,
  causes TEXT NOT NULL,
  body TEXT NOT NULL
) STRICT;
CREATE INDEX alarms_by_asset ON alarms (asset, id);
CREATE INDEX alarms_by_rule ON alarms (rule, asset, id);
CREATE INDEX alarms_by_run ON alarms (run, rule);
CREATE INDEX alarms_open ON alarms (id) WHERE state <> 'cleared';
`
