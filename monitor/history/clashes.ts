/** Addresses on which two boxes answer in turn. */
import { boxesInTurn, signsOfOtherBox } from "../../core/mesh/boxes.ts";
import type { OkRecord } from "../../core/model/types.ts";
import { compact, groupBy } from "../../core/model/values.ts";
import type { Database } from "./database.ts";
import { fromSeconds } from "./schema.ts";

/** Returns for each such address the latest records of both boxes, by the visits in a range of time. */
export function clashesBetween(
  db: Database,
  [from, to]: [number, number],
): Map<string, [OkRecord, OkRecord]> {
  const rows = db.all<{ id: number; address: number; text: string; json: string }>(
    `SELECT f.id, f.address, a.address AS text, json FROM facts f JOIN addresses a ON a.id = f.address
    WHERE status != 'error' AND last >= ?1 AND first <= ?2 AND EXISTS (
      SELECT 1 FROM facts g WHERE g.address = f.address AND g.id != f.id AND g.status != 'error' AND g.last >= ?1 AND g.first <= ?2
    )`,
    from,
    to,
  );
  const clashes = new Map<string, [OkRecord, OkRecord]>();
  for (const [text, own] of groupBy(rows, ({ text }) => text)) {
    const facts = new Map(own.map(({ id, json }): [number, OkRecord] => [id, JSON.parse(json)]));
    const records = [...facts.values()];
    if (!records.some((a) => records.some((b) => signsOfOtherBox(a, b) > 0))) continue;
    const visits = db.all<{ time: number; facts: number; uptime: number | null }>(
      "SELECT time, facts, uptime FROM visits WHERE address = ? AND time BETWEEN ? AND ? ORDER BY time",
      own[0]!.address,
      from,
      to,
    ).flatMap(({ time, facts: id, uptime }) =>
      facts.has(id)
        ? compact({ ...facts.get(id)!, time: fromSeconds(time), uptime: uptime ?? undefined })
        : []
    );
    const boxes = boxesInTurn(visits);
    if (boxes) clashes.set(text, boxes);
  }
  return clashes;
}
