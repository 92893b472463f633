export default `
-- Readings that were fitted in behind newer ones, and the ledger's last entry at that time.
CREATE TABLE backfills (series INTEGER NOT NULL, from_ts INTEGER NOT NULL, to_ts INTEGER NOT NULL, after_seq INTEGER NOT NULL, points BLOB NOT NULL) STRICT;
CREATE INDEX backfills_by_series ON backfills (series, after_seq);
`
