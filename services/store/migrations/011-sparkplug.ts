export default `
-- What each Sparkplug birth defined, as JSON, and while it held.
CREATE TABLE sparkplug_births (
  id INTEGER PRIMARY KEY AUTOINCREMENT, source TEXT NOT NULL, node TEXT NOT NULL, sender TEXT NOT NULL,
  bound INTEGER NOT NULL, born_at INTEGER NOT NULL, ended_at INTEGER, birth TEXT NOT NULL
) STRICT;
CREATE INDEX sparkplug_births_by_source ON sparkplug_births (source);
CREATE INDEX sparkplug_births_in_force ON sparkplug_births (node) WHERE ended_at IS NULL;

-- Where each bound node's sequence stands, as JSON.
CREATE TABLE sparkplug_sessions (node TEXT PRIMARY KEY, session TEXT NOT NULL) STRICT, WITHOUT ROWID;
`
