export default `
-- Where each bound step tag and scale stands, as JSON.
CREATE TABLE tag_states (binding TEXT NOT NULL, kind TEXT NOT NULL, asset TEXT NOT NULL, state TEXT NOT NULL, PRIMARY KEY (binding, kind)) STRICT, WITHOUT ROWID;

-- The loads taken from scales. One with no run waits for its cycle.
CREATE TABLE scale_loads (
  asset TEXT NOT NULL, scale TEXT NOT NULL, ts INTEGER NOT NULL, lifted_at INTEGER NOT NULL,
  kg REAL NOT NULL, division_kg REAL NOT NULL, actor TEXT NOT NULL, run TEXT,
  PRIMARY KEY (asset, ts, scale)
) STRICT, WITHOUT ROWID;
`
