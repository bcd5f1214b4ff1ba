/** The tables of a history. SQLite keeps their comments for those who query the file themselves. */
import { timestamp } from "../../core/model/types.ts";
import { JUNCTION } from "../incidents/state.ts";

/** SQLite's `application_id`: "OLSR". */
export const APPLICATION_ID = 0x4f4c5352;

/** SQLite's `user_version`. It rises when older releases would misread or damage the file. */
export const HISTORY_VERSION = 2;

/** The `until` of what the latest topology still lists: the end of the year 9999. */
export const FOREVER = 253_402_300_799;

/** In seconds. A crawl that lies further in the future was timed by a wrong clock, and does not count yet. */
export const CLOCK_SLACK = 60;

/** No crawl takes longer, in seconds. */
export const LONGEST_CRAWL = 12 * 3600;

/** `watch` stores the figures of all links at least this often, in seconds. */
export const FIGURES_EVERY = 600;

/** A kind of readings. `NAME_readings` has them as they were read, and `NAME_spans` once they are thinned. */
export interface ReadingTable {
  name: "link" | "router" | "signal";
  /** The column that says what was measured. */
  subject: string;
  /** What a span keeps the low, mean and high of, each with its SQL over a reading. */
  values: Record<string, string>;
}

const plain = (...columns: string[]): Record<string, string> =>
  Object.fromEntries(columns.map((name) => [name, name]));

export const LINK_READINGS: ReadingTable = {
  name: "link",
  subject: "link",
  values: {
    lq: "coalesce(lq, back_nlq)",
    nlq: "coalesce(back_lq, nlq)",
    cost: "max(coalesce(cost, back_cost), coalesce(back_cost, cost))",
  },
};

export const ROUTER_READINGS: ReadingTable = {
  name: "router",
  subject: "address",
  values: plain("load", "memory_total", "memory_free"),
};

export const SIGNAL_READINGS: ReadingTable = {
  name: "signal",
  subject: "source",
  values: plain("signal", "noise", "lq", "nlq", "tx_rate", "rx_rate"),
};

export const READING_TABLES = [LINK_READINGS, ROUTER_READINGS, SIGNAL_READINGS];

/** Returns a fraction in thousandths. That is nearly always a whole number, which takes two bytes and not eight. */
export function toMilli(value: number | null | undefined): number | undefined {
  if (value === undefined || value === null) return undefined;
  const whole = Math.round(value * 1000);
  return whole / 1000 === value ? whole : value * 1000;
}

/** Returns what `toMilli` was given. */
export function fromMilli(value: number | null | undefined): number | undefined {
  if (value === undefined || value === null) return undefined;
  return Number.isInteger(value) ? value / 1000 : Number((value / 1000).toPrecision(15));
}

/** Returns a dump's time as the history has it: in whole seconds since 1970. */
export function toSeconds(time: string | number): number {
  return Math.floor(new Date(time).getTime() / 1000);
}

/** Returns what `toSeconds` was given, as dumps have it. */
export function fromSeconds(seconds: number): string {
  return timestamp(seconds * 1000);
}

function spansOf({ name, subject, values }: ReadingTable): string {
  const columns = Object.keys(values).map((value) =>
    `${value}_low INTEGER, ${value}_mean INTEGER, ${value}_high INTEGER`
  );
  return `CREATE TABLE ${name}_spans (
  -- An hour or a day that starts at time, with the count of its readings.
  time INTEGER, ${subject} INTEGER, seconds INTEGER, count INTEGER,
  ${columns.join(",\n  ")},
  PRIMARY KEY (time, ${subject}, seconds)
) WITHOUT ROWID;`;
}

const TABLES = `
CREATE TABLE crawls (
  -- kind is crawl, ff-spider, visits or archive. thinned is the length of its spans in seconds, or 0.
  time INTEGER PRIMARY KEY, kind TEXT NOT NULL, thinned INTEGER NOT NULL DEFAULT 0
);
CREATE TABLE topologies (
  -- family is 4 or 6, and routers a count.
  family INTEGER, time INTEGER, routers INTEGER NOT NULL, blackout INTEGER NOT NULL DEFAULT 0,
  PRIMARY KEY (family, time)
) WITHOUT ROWID;
CREATE TABLE addresses (
  -- router is the id of the address that its router goes by now.
  -- archived_ says when it was named, and beside whom, by the word of a merged dump.
  id INTEGER PRIMARY KEY, address TEXT NOT NULL UNIQUE, router INTEGER,
  archived_first INTEGER, archived_last INTEGER, archived_neighbours TEXT
);
CREATE INDEX addresses_by_router ON addresses (router);
CREATE TABLE entries (
  -- kind is router (a main address), listed (one whose links are unknown), asked (it gave the topology), alias (other),
  -- network, link, or peer-link (derived from peers; it has readings, but no listings).
  -- Of a link, forward and reverse are what each end reports: usable, infinite or NULL. metric is NULL for ETX.
  -- The kind networks marks a topology that shows networks but has none, or that has only those of the asked router (own).
  id INTEGER PRIMARY KEY, kind TEXT NOT NULL, family INTEGER NOT NULL, address INTEGER NOT NULL,
  other INTEGER, network TEXT, metric TEXT, forward TEXT, reverse TEXT
);
CREATE INDEX entries_by_address ON entries (address);
CREATE INDEX entries_by_other ON entries (other);
CREATE TABLE listings (
  -- An entry was listed from since to just before until, which is in the year 9999 while it lasts.
  entry INTEGER, since INTEGER, until INTEGER NOT NULL, PRIMARY KEY (entry, since)
) WITHOUT ROWID;
CREATE INDEX listings_by_until ON listings (until);
CREATE TABLE facts (
  -- json is the record without time and readings. status is whole, partial or error. first and last are visits.
  id INTEGER PRIMARY KEY, address INTEGER NOT NULL, status TEXT NOT NULL,
  first INTEGER NOT NULL, last INTEGER NOT NULL, json TEXT NOT NULL
);
CREATE INDEX facts_by_address ON facts (address);
CREATE TABLE visits (
  -- crawl is NULL for one from a merged dump, and peers a count. Thinning drops those that showed nothing new.
  address INTEGER, time INTEGER, crawl INTEGER, facts INTEGER NOT NULL, uptime INTEGER, peers INTEGER,
  PRIMARY KEY (address, time)
) WITHOUT ROWID;
CREATE TABLE names (
  -- A longitude of 0 without a latitude is a withdrawn position.
  address INTEGER, time INTEGER, hostname TEXT, latitude REAL, longitude REAL, PRIMARY KEY (address, time)
) WITHOUT ROWID;
CREATE TABLE sources (
  -- kind is radio or peer. A peer has its address in peer, and the type of its link.
  id INTEGER PRIMARY KEY, kind TEXT NOT NULL, address INTEGER NOT NULL,
  interface TEXT, peer TEXT, hostname TEXT, type TEXT
);
CREATE INDEX sources_by_address ON sources (address);
CREATE TABLE link_readings (
  -- link is an entry. The figures are by the word of its address, and back_ by that of its other.
  time INTEGER, link INTEGER, lq INTEGER, nlq INTEGER, cost INTEGER, back_lq INTEGER, back_nlq INTEGER, back_cost INTEGER,
  PRIMARY KEY (time, link)
) WITHOUT ROWID;
CREATE TABLE router_readings (
  -- Memory is in bytes.
  time INTEGER, address INTEGER, load INTEGER, memory_total INTEGER, memory_free INTEGER, PRIMARY KEY (time, address)
) WITHOUT ROWID;
CREATE TABLE signal_readings (
  -- position is the place of a peer in its list. signal and noise are in dBm, and rates in kbit/s.
  time INTEGER, source INTEGER, position INTEGER,
  signal INTEGER, noise INTEGER, lq INTEGER, nlq INTEGER, tx_rate INTEGER, rx_rate INTEGER,
  PRIMARY KEY (time, source, position)
) WITHOUT ROWID;
${READING_TABLES.map(spansOf).join("\n")}
CREATE TABLE events (
  time INTEGER NOT NULL, event TEXT NOT NULL, node TEXT, behind TEXT, field TEXT, interface TEXT, old, new
);
CREATE INDEX events_by_time ON events (time);
CREATE TABLE ledger (
  -- audience is a hash of the receiver, key the id of an incident, and value what was told of it, as JSON.
  audience TEXT NOT NULL, key TEXT NOT NULL, value TEXT NOT NULL
);
`;

/** The tables that version 1 lacks. */
export const LATER_TABLES = `
CREATE TABLE presence (
  -- state is up, gone or blackout. After a loss: when it was last_seen and lost, and its neighbours.
  -- replaces has the addresses that it may have gone by.
  address INTEGER, time INTEGER, state TEXT NOT NULL, last_seen INTEGER, lost INTEGER, neighbours TEXT, replaces TEXT,
  PRIMARY KEY (address, time)
) WITHOUT ROWID;
CREATE TABLE incidents (
  id TEXT PRIMARY KEY, kind TEXT NOT NULL, since INTEGER NOT NULL, until INTEGER,
  routers TEXT NOT NULL, heads TEXT NOT NULL, links TEXT NOT NULL, family INTEGER, part_of TEXT, cause TEXT
);
CREATE INDEX incidents_by_until ON incidents (until);
CREATE TABLE incident_stages (
  -- Its extent from that time on, whether it has grown, and all lost addresses as members.
  incident TEXT, time INTEGER, grown INTEGER NOT NULL,
  routers TEXT NOT NULL, heads TEXT NOT NULL, links TEXT NOT NULL, family INTEGER, members TEXT NOT NULL,
  PRIMARY KEY (incident, time)
);
CREATE TABLE gateways (time INTEGER PRIMARY KEY, routers TEXT NOT NULL);
CREATE TABLE named_crawls (
  -- The crawls that had names.
  time INTEGER PRIMARY KEY
);
CREATE TABLE first_seen (
  -- For an address whose first crawls are pruned.
  address INTEGER PRIMARY KEY, time INTEGER NOT NULL
);
CREATE TABLE asked (
  -- The routers that last gave a source, by its hash.
  source TEXT PRIMARY KEY, routers TEXT NOT NULL
);
CREATE TABLE forgotten (
  -- Each address, name or MAC that is passed over in crawls until that time.
  hash TEXT NOT NULL, salt TEXT NOT NULL, time INTEGER NOT NULL
);
`;

/** A table's readings and the means of its spans, as one. */
function samples({ name, subject, values }: ReadingTable): string {
  const read = Object.entries(values).map(([value, sql]) => sql === value ? value : `${sql} AS ${value}`);
  return `(SELECT time, ${subject}, ${read.join(", ")} FROM ${name}_readings
  UNION ALL SELECT time, ${subject}, ${
    Object.keys(values).map((value) => `${value}_mean`).join(", ")
  } FROM ${name}_spans) AS s`;
}

/** For people and dashboards: addresses as text, and values in their own units. The program does not read them. */
export const ROUTERS_VIEW = `
CREATE VIEW routers AS
SELECT a.address,
  (SELECT max(last) FROM addresses b JOIN facts g ON g.address = b.id WHERE b.router = a.id AND g.status != 'error') AS last_read,
  coalesce(json_extract(f.json, '$.hostname'), (SELECT hostname FROM names WHERE address = a.id AND hostname IS NOT NULL ORDER BY time DESC)) AS hostname,
  json_extract(f.json, '$.firmware.type') AS firmware, json_extract(f.json, '$.firmware.version') AS version,
  json_extract(f.json, '$.model') AS model,
  json_extract(f.json, '$.location.latitude') AS latitude, json_extract(f.json, '$.location.longitude') AS longitude,
  EXISTS (
    SELECT 1 FROM addresses b WHERE b.router = a.id AND (
      SELECT state FROM presence p WHERE p.address = b.id AND p.time <= strftime('%s', 'now') + ${CLOCK_SLACK} ORDER BY p.time DESC
    ) != 'gone'
  ) AS in_mesh
FROM addresses a LEFT JOIN facts f ON f.id = (
  SELECT g.id FROM addresses b JOIN facts g ON g.address = b.id WHERE b.router = a.id AND g.status != 'error'
  ORDER BY g.status = 'whole' DESC, g.last DESC
)
WHERE a.router = a.id AND a.address NOT LIKE '${JUNCTION}%';
`;

const VIEWS = `${ROUTERS_VIEW}
CREATE VIEW visit_log AS
SELECT v.time, a.address, f.status, json_extract(f.json, '$.error.kind') AS error, v.uptime, f.json
FROM visits v JOIN addresses a ON a.id = v.address JOIN facts f ON f.id = v.facts;

CREATE VIEW link_series AS
SELECT s.time, a.address AS source, b.address AS target, s.lq / 1000.0 AS lq, s.nlq / 1000.0 AS nlq,
  CASE WHEN 'infinite' IN (e.forward, e.reverse) THEN NULL ELSE s.cost / 1000.0 END AS cost
FROM ${samples(LINK_READINGS)}
JOIN entries e ON e.id = s.link JOIN addresses a ON a.id = e.address JOIN addresses b ON b.id = e.other;

CREATE VIEW router_series AS
SELECT s.time, a.address, s.load / 1000.0 AS load, s.memory_total, s.memory_free
FROM ${samples(ROUTER_READINGS)}
JOIN addresses a ON a.id = s.address;

CREATE VIEW signal_series AS
SELECT s.time, a.address, o.kind, o.interface, o.peer, s.signal, s.noise, s.lq / 1000.0 AS lq, s.nlq / 1000.0 AS nlq,
  s.tx_rate / 1000.0 AS tx_rate, s.rx_rate / 1000.0 AS rx_rate
FROM ${samples(SIGNAL_READINGS)}
JOIN sources o ON o.id = s.source JOIN addresses a ON a.id = o.address;
`;

/** Makes an empty database a history. */
export const SCHEMA = `${TABLES}${LATER_TABLES}${VIEWS}
PRAGMA application_id = ${APPLICATION_ID};
PRAGMA user_version = ${HISTORY_VERSION};`;

/** The lengths of spans, in seconds. */
export const HOUR_SPAN = 3600;
export const DAY_SPAN = 86_400;

/** The SQL condition for the spans that hold the time `?1`. */
export const SPAN_AT = `time IN (?1 - ?1 % ${HOUR_SPAN}, ?1 - ?1 % ${DAY_SPAN}) AND time + seconds > ?1`;
