export default `
-- A user is disabled and never deleted, so that a name in the record stays one person's.
CREATE TABLE users (
  id TEXT PRIMARY KEY,
  name TEXT NOT NULL,
  name_key TEXT NOT NULL UNIQUE,
  role TEXT NOT NULL,
  password_hash TEXT NOT NULL,
  disabled INTEGER NOT NULL DEFAULT 0,
  created_at INTEGER NOT NULL
) STRICT;

INSERT INTO marks (name, value) VALUES ('installation', lower(hex(randomblob(8))));
`
