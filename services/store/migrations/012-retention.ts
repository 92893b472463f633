export default `
-- The stretches of each series that have left the local copy. They never overlap. The count is null where it is not known.
CREATE TABLE trimmed (series INTEGER NOT NULL, from_ts REAL NOT NULL, to_ts REAL NOT NULL, count INTEGER, PRIMARY KEY (series, from_ts)) STRICT, WITHOUT ROWID;

-- An index over the ledger's verdicts: all that any revision of a run has sealed of an asset's readings.
CREATE TABLE sealed_windows (asset TEXT NOT NULL, run TEXT NOT NULL, from_ts REAL NOT NULL, to_ts REAL NOT NULL, PRIMARY KEY (asset, run)) STRICT, WITHOUT ROWID;
CREATE INDEX sealed_windows_by_end ON sealed_windows (asset, to_ts, from_ts);
`
