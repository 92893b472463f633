export default `
-- What changes with every reading, and so stays out of the ledger until the alarm itself changes.
ALTER TABLE alarms ADD COLUMN working TEXT NOT NULL DEFAULT '{}';
ALTER TABLE alarms ADD COLUMN shelved_until INTEGER;
CREATE INDEX alarms_shelved ON alarms (shelved_until) WHERE shelved_until IS NOT NULL;
CREATE INDEX alarms_by_time ON alarms (raised_at);
CREATE INDEX alarms_waiting ON alarms (asset) WHERE state = 'cleared_unacked';

-- The other assets that an alarm has ever borne on.
CREATE TABLE alarm_assets (
  asset TEXT NOT NULL,
  alarm INTEGER NOT NULL,
  PRIMARY KEY (asset, alarm)
) STRICT, WITHOUT ROWID;
`
