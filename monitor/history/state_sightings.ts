/** When topologies had named each address until some time, and when it last had a path. */
import { type Place, union } from "../../core/merge/sightings.ts";
import { sortAddresses } from "../../core/model/address.ts";
import { type Sighting, timestamp } from "../../core/model/types.ts";
import { compact, groupBy } from "../../core/model/values.ts";
import { isJunction, type Presence } from "../incidents/state.ts";
import type { addressTexts, Entry } from "./catalogue.ts";
import type { Database } from "./database.ts";
import { lastTopologies } from "./listings.ts";
import { presenceUntil } from "./presence.ts";
import { fromSeconds, toSeconds } from "./schema.ts";

type Texts = ReturnType<typeof addressTexts>;

/** Returns a router's aliases at a time, and those to which it had a usable link. */
function placeAt(db: Database, { address, time }: { address: number; time: number }, text: Texts): Place {
  const entries = db.all<Entry>(
    `SELECT * FROM entries WHERE (address = ?1 OR other = ?1) AND kind IN ('alias', 'link')
    AND (SELECT until FROM listings WHERE entry = id AND since <= ?2 ORDER BY since DESC LIMIT 1) > ?2`,
    address,
    time,
  );
  const others = (chosen: Entry[]): string[] =>
    sortAddresses(
      new Set(chosen.map((entry) => text(entry.address === address ? entry.other : entry.address))),
    )
      .filter((other) => !isJunction(other));
  const aliases = others(entries.filter((entry) => entry.kind === "alias" && entry.address === address));
  const links = entries.filter(({ kind, forward, reverse }) =>
    kind === "link" && forward !== "infinite" && reverse !== "infinite"
  );
  return { ...aliases.length > 0 && { aliases }, neighbours: others(links) };
}

/** Returns what a merge of all crawls up to `time` would have noted of each address. */
export function seenAt(db: Database, time: number, text: Texts): Map<string, Sighting> {
  const seen = new Map<string, Sighting>();
  const note = (address: string, sighting: Sighting): void => {
    const known = seen.get(address) ?? sighting;
    // An archive knows that an island once had a path.
    const latest = known.last > sighting.last || (sighting.island && known.neighbours) ? known : sighting;
    seen.set(address, { ...latest, first: known.first < sighting.first ? known.first : sighting.first });
  };
  const archived = db.all<{ address: string; first: number; last: number; neighbours: string | null }>(
    `SELECT address, archived_first AS first, archived_last AS last, archived_neighbours AS neighbours
    FROM addresses WHERE archived_last <= ?`,
    time,
  );
  for (const { address, first, last, neighbours } of archived) {
    note(address, {
      first: fromSeconds(first),
      last: fromSeconds(last),
      ...neighbours && { neighbours: JSON.parse(neighbours) },
    });
  }

  const presence = presenceUntil(db, { from: time, to: time });
  const replaces = groupBy(
    db.all<{ address: number; other: string }>(
      "SELECT address, value AS other FROM presence, json_each(replaces) WHERE replaces IS NOT NULL AND time <= ?",
      time,
    ),
    ({ address }) => address,
  );
  const ofRouter = (
    address: number,
    { last, isListed }: { last: number; isListed: boolean },
  ): Partial<Sighting> => {
    const now: Presence | undefined = presence.get(text(address))?.at(-1);
    if (!now) return { island: true, ...!isListed && placeAt(db, { address, time: last }, text) };
    const { loss } = now;
    return compact({
      replaces: union(replaces.get(address)?.map(({ other }) => other)),
      ...loss && {
        last: timestamp(loss.lastSeen),
        ...placeAt(db, { address, time: toSeconds(loss.lastSeen) }, text),
      },
    });
  };
  for (const [family, latest] of lastTopologies(db, time)) {
    const rows = db.all<Entry & { first: number; last: number }>(
      `SELECT kind, named.address, other, coalesce(min(first, first_seen.time), first) AS first,
        (SELECT max(time) FROM topologies WHERE family = ?1 AND time < min(until, ?2 + 1)) AS last
      FROM (
        SELECT kind, address, other, min(since) AS first, max(until) AS until FROM entries CROSS JOIN listings ON entry = id
        WHERE family = ?1 AND kind IN ('router', 'alias') AND since <= ?2 GROUP BY id
      ) AS named LEFT JOIN first_seen ON first_seen.address = coalesce(other, named.address) ORDER BY kind = 'router'`,
      family,
      latest,
    );
    for (const { kind, address, other, first, last } of rows) {
      const [times, isListed] = [{ first: fromSeconds(first), last: fromSeconds(last) }, last === latest];
      if (kind === "alias") note(text(other), { ...times, ...!isListed && { aliasOf: text(address) } });
      else if (!isJunction(text(address))) {
        note(text(address), { ...times, ...ofRouter(address, { last, isListed }) });
      }
    }
  }
  return seen;
}
