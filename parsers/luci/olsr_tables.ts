/** olsrd's tables as LuCI shows them, brought back to the form that olsrd gave them. */
import { NodeError } from "../../core/model/errors.ts";
import { asArray, asObject, asText } from "../../core/model/values.ts";
import type { Element } from "../../core/plugin.ts";
import type { Table } from "../../core/topology/tables.ts";
import type { AboutNeighbour } from "../neighbours.ts";
import { tableRows } from "./table.ts";

export type TableName = "topology" | "mid" | "hna";

/** From 0.12, HNA has a third column, the validity. */
const WIDTHS: Record<TableName, number[]> = { topology: [5], mid: [2], hna: [2, 3] };

const INFINITE_ETX = 4096;
/** No link costs less than 0.1, which olsrd gives to a cable. */
const IMPOSSIBLE_ETX = 0.05;

function table(name: string, rows: string[][], heading = ""): Table {
  return { name, heading, rows: rows.map((cells, index) => ({ place: `${name} row ${index + 1}`, cells })) };
}

/**
 * An infinite cost reads 0.000 up to 0.11, which is olsrd's old spelling too, and 4096.000 later.
 * 17.01 divides by 1024 what its olsrd has divided already. That leaves one digit, so the cost is taken from
 * the qualities, and an infinite one reads 4.000.
 */
function withTrueCosts(rows: string[][]): string[][] {
  const shrunk = rows.some(([, , , , etx]) => Number(etx) > 0 && Number(etx) < IMPOSSIBLE_ETX);
  return rows.map(([destination = "", lastHop = "", lq = "", nlq = "", etx = ""]) => {
    const cost = shrunk ? 1 / (Number(lq) * Number(nlq)) : Number(etx);
    const infinite = cost >= INFINITE_ETX || (shrunk && Number(etx) >= 1);
    return [destination, lastHop, lq, nlq, infinite ? "INFINITE" : shrunk ? cost.toFixed(3) : etx];
  });
}

/** The table on the page `olsr/NAME`. Throws a `parse` error when there is none. */
export function readTablePage(document: Element, name: TableName): Table {
  const all = tableRows(document).filter(({ cells }) => WIDTHS[name].includes(cells.length));
  if (all.length === 0) throw new NodeError("parse", `no ${name} table; olsrd or its info plugin may be off`);
  const rows = all.filter(({ headed }) => !headed).map(({ cells }) => cells);
  // The heading is not passed on: 0.8 and 0.9 write ILQ above the NLQ column, and olsrd's ILQ means otherwise.
  return table(name, name === "topology" ? withTrueCosts(rows) : rows);
}

/** The local address of each link on the page `olsr` of 0.8 and 0.9. */
export function readLinksPage(document: Element): AboutNeighbour[] {
  return tableRows(document).map(({ cells: [neighbour, local] }) => [neighbour, local]);
}

/** The device of each next hop on the page `olsr/routes` of 0.8 and 0.9. */
export function readRoutesPage(document: Element): AboutNeighbour[] {
  return tableRows(document).map(({ cells: [, gateway, device] }) => [gateway, device]);
}

/** The columns of each table in olsrd's order, as it has spelled them from 0.5.6 and before. */
const COLUMNS = {
  Links: ["Local IP"],
  Topology: ["Dest. IP", "Destination IP", "Last hop IP", "LQ", "NLQ", "ILQ", "Cost", "ETX"],
  MID: ["IP address", "IP", "Aliases"],
  HNA: ["Destination", "Network", "Netmask", "Gateway"],
};

/** The tables in `status.json` up to 0.11, where each row is an object with olsrd's own headings. Never throws. */
export function readStatusTables(reply: unknown): Table[] {
  const olsrd = asObject(asObject(reply).olsrd);
  return Object.entries(COLUMNS).map(([name, spellings]) => {
    const rows = asArray(olsrd[name]).map(asObject);
    const headings = spellings.filter((heading) => heading in (rows[0] ?? {}));
    const cells = rows.map((row) => headings.map((heading) => asText(row[heading]) ?? ""));
    return table(name.toLowerCase(), cells, headings.join(" "));
  });
}
