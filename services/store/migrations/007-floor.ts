export default `
-- An index over the ledger's job entries. A job is waiting until it is cancelled or has its run.
CREATE TABLE jobs (id INTEGER PRIMARY KEY AUTOINCREMENT, asset TEXT NOT NULL, state TEXT NOT NULL, run TEXT) STRICT;
CREATE INDEX jobs_waiting ON jobs (asset, id) WHERE state = 'queued';
CREATE INDEX jobs_by_run ON jobs (run);

-- The answers to recent requests from the floor, so that one sent again records nothing.
CREATE TABLE floor_requests (key TEXT PRIMARY KEY, digest TEXT NOT NULL, answer TEXT NOT NULL, expires_at INTEGER NOT NULL) STRICT, WITHOUT ROWID;
CREATE INDEX floor_requests_by_expiry ON floor_requests (expires_at);
`
