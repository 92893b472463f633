export default `
-- Secrets are kept only as their SHA-256.
CREATE TABLE tokens (
  id TEXT PRIMARY KEY,
  hash TEXT NOT NULL UNIQUE,
  name TEXT NOT NULL,
  role TEXT NOT NULL,
  assets TEXT,
  created_at INTEGER NOT NULL,
  revoked_at INTEGER
) STRICT;

-- A session points at the credential that opened it, so that it ends when that is withdrawn.
CREATE TABLE sessions (
  hash TEXT PRIMARY KEY,
  credential_kind TEXT NOT NULL,
  credential_id TEXT NOT NULL,
  expires_at INTEGER NOT NULL
) STRICT, WITHOUT ROWID;
CREATE INDEX sessions_by_credential ON sessions (credential_kind, credential_id, expires_at);
`
