export default `
-- Only a reject with a sender can be replayed: its payload is what that sender published, and was allowed to.
ALTER TABLE rejects ADD COLUMN sender TEXT;
ALTER TABLE rejects ADD COLUMN retained INTEGER NOT NULL DEFAULT 0;
-- 1 while all that it waits for is a binding or an asset.
ALTER TABLE rejects ADD COLUMN unbound INTEGER NOT NULL DEFAULT 0;
ALTER TABLE rejects ADD COLUMN replayed_at INTEGER;
ALTER TABLE rejects ADD COLUMN replayed_by TEXT;
CREATE INDEX rejects_by_topic ON rejects (topic, id);
CREATE INDEX rejects_unbound ON rejects (topic, id) WHERE unbound = 1;

-- Two summaries that triggers keep, so that neither the bound on size nor the list of topics has to read every reject.
CREATE TABLE rejects_kept (count INTEGER NOT NULL, bytes INTEGER NOT NULL) STRICT;
INSERT INTO rejects_kept SELECT count(*), coalesce(sum(length(payload) + octet_length(topic) + octet_length(reason)), 0) FROM rejects;
CREATE TABLE unbound_topics (topic TEXT PRIMARY KEY, count INTEGER NOT NULL, last_id INTEGER NOT NULL) STRICT;
CREATE INDEX unbound_topics_by_age ON unbound_topics (last_id);

CREATE TRIGGER reject_added AFTER INSERT ON rejects BEGIN
  UPDATE rejects_kept SET count = count + 1, bytes = bytes + length(new.payload) + octet_length(new.topic) + octet_length(new.reason);
  INSERT INTO unbound_topics SELECT new.topic, 1, new.id WHERE new.unbound
    ON CONFLICT (topic) DO UPDATE SET count = count + 1, last_id = new.id;
END;

CREATE TRIGGER reject_dropped AFTER DELETE ON rejects BEGIN
  UPDATE rejects_kept SET count = count - 1, bytes = bytes - length(old.payload) - octet_length(old.topic) - octet_length(old.reason);
  DELETE FROM unbound_topics WHERE old.unbound AND topic = old.topic AND count = 1;
  UPDATE unbound_topics SET count = count - 1 WHERE old.unbound AND topic = old.topic;
END;

CREATE TRIGGER reject_reworded AFTER UPDATE OF reason ON rejects BEGIN
  UPDATE rejects_kept SET bytes = bytes + octet_length(new.reason) - octet_length(old.reason);
END;

CREATE TRIGGER reject_bound AFTER UPDATE OF unbound ON rejects WHEN old.unbound AND NOT new.unbound BEGIN
  DELETE FROM unbound_topics WHERE topic = old.topic AND count = 1;
  UPDATE unbound_topics SET count = count - 1, last_id = (SELECT max(id) FROM rejects WHERE topic = old.topic AND unbound = 1)
    WHERE topic = old.topic;
END;

CREATE TRIGGER reject_unbound AFTER UPDATE OF unbound ON rejects WHEN new.unbound AND NOT old.unbound BEGIN
  INSERT INTO unbound_topics VALUES (new.topic, 1, new.id)
    ON CONFLICT (topic) DO UPDATE SET count = count + 1, last_id = max(last_id, new.id);
END;
`
