export default `
-- Secrets have a column of their own, so that the settings can go into the ledger and into answers as they are.
CREATE TABLE channels (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  settings TEXT NOT NULL,
  secrets TEXT NOT NULL
) STRICT;

-- One alarm that one recipient is to hear of, from due_at on. A webhook's recipient is the empty string.
CREATE TABLE notices (
  id INTEGER PRIMARY KEY,
  channel INTEGER NOT NULL,
  recipient TEXT NOT NULL,
  after_min REAL NOT NULL,
  alarm TEXT NOT NULL,
  rank INTEGER NOT NULL,
  due_at INTEGER NOT NULL,
  UNIQUE (channel, recipient, after_min, alarm)
) STRICT;
CREATE INDEX notices_by_alarm ON notices (alarm);

-- A message and what became of it. Those that are still pending are the outbox; the rest are the log.
CREATE TABLE deliveries (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  uuid TEXT NOT NULL,
  channel INTEGER NOT NULL,
  channel_name TEXT NOT NULL,
  recipient TEXT NOT NULL,
  after_min REAL NOT NULL,
  alarms TEXT NOT NULL,
  subject TEXT NOT NULL,
  state TEXT NOT NULL,
  attempts INTEGER NOT NULL DEFAULT 0,
  detail TEXT,
  created_at INTEGER NOT NULL,
  tried_at INTEGER,
  next_at INTEGER
) STRICT;
CREATE INDEX deliveries_by_channel ON deliveries (channel, created_at);
CREATE INDEX deliveries_pending ON deliveries (channel, next_at) WHERE state = 'pending';
`
