/** Reads a register from CSV. docs/register.md describes its columns. */
import type { Register, RegisterRow } from "../mesh/register.ts";
import { normaliseIp, normaliseNetwork } from "../model/address.ts";
import { withContext } from "../model/errors.ts";
import { LIMITS } from "../model/limits.ts";
import { normaliseReceiver } from "../model/receiver.ts";
import { compact } from "../model/values.ts";
import { inputName } from "../system/files.ts";
import { readInput } from "../system/input.ts";
import { decodeFile } from "../text/decode.ts";
import { shorten } from "../text/format.ts";
import { readPosition } from "../text/position.ts";
import { readTable, type Table } from "./table.ts";

const COLUMNS = ["address", "name", "site", "owner", "latitude", "longitude", "hidden", "notify"] as const;

const [YES, NO] = [/^(yes|y|true|1|x|ja|wahr)$/i, /^(no|n|false|0|-|nein|falsch|)$/i];

const PIPE_MS = 10_000;

function addressIn(cell: string): string | undefined {
  return normaliseIp(cell) ?? normaliseNetwork(cell)?.replace(/^([\d.]+)\/32$|^(.*:.*)\/128$/, "$1$2");
}

function tableIn(text: string): Table {
  return readTable(text, { columns: COLUMNS, isKey: (cell) => addressIn(cell) !== undefined });
}

/** Returns whether a register's last row has fewer cells than all the others. */
export function hasShortLastRow(text: string): boolean {
  const { header, rows } = tableIn(text);
  return rows.length > 0 && rows.findIndex(({ cells }) => cells.length < header.length) === rows.length - 1;
}

/** Returns a row with what is sound in it, and says what is not. No message quotes a cell that may be personal. */
function rowFrom(
  { line, cells, isTorn }: Table["rows"][number],
  header: string[],
  fault: (cause: string) => void,
): RegisterRow | undefined {
  const cell = (column: typeof COLUMNS[number]): string => cells[header.indexOf(column)] ?? "";
  const text = (column: "name" | "site" | "owner"): string | undefined =>
    shorten(cell(column).replace(/\s+/g, " "), LIMITS.text) || undefined;
  const written = cell("address");
  const address = addressIn(written);
  if (!address) {
    fault(
      /^[\da-f.,:/ ]{1,50}$/i.test(written) ? `"${written}" is no address or prefix` : "it has no address",
    );
    return undefined;
  }
  if (isTorn || cells.slice(header.length).some(Boolean)) {
    fault(
      `${
        isTorn ? "a quote is not closed" : "it has more cells than the header"
      }, so only its address is read`,
    );
    // Its cells may have slipped, and a position must not show by mistake.
    return compact({ address, line, hidden: header.includes("hidden") || undefined });
  }
  const position = readPosition(cell("latitude"), cell("longitude"));
  if (!position) fault("its position is not one latitude and one longitude, and is left out");
  if (!YES.test(cell("hidden")) && !NO.test(cell("hidden"))) {
    fault("hidden is neither yes nor no, and is taken for yes");
  }
  const receivers = cell("notify").split(/[,;]?(?:\s+|$)/).flatMap((word) =>
    word.includes("://") ? word : word.split(/[,;]/)
  )
    .filter(Boolean).map(normaliseReceiver);
  if (receivers.includes(undefined)) fault("notify has a word that is neither a webhook nor a mail address");
  const notify = receivers.flatMap((receiver) => receiver ?? []);
  return compact({
    address,
    line,
    name: text("name"),
    site: text("site"),
    owner: text("owner"),
    location: position === "none" ? undefined : position,
    hidden: !NO.test(cell("hidden")) || undefined,
    notify: notify.length > 0 ? notify : undefined,
  });
}

/** Returns the rows, and tells `warn` of the bad ones. Throws a `SpiderError` when the text is no register. */
export function parseRegister(text: string, warn: (message: string) => void): Register {
  const { header, rows } = tableIn(text);
  let faults = 0;
  const fault = (line: number, cause: string): void =>
    void (++faults <= LIMITS.warnings && warn(`line ${line}: ${cause}`));
  const firsts = new Map<string, RegisterRow>();
  // A site is spelled as it is where it first stands.
  const sites = new Map<string, string>();
  const register = rows.flatMap((each) => {
    const row = rowFrom(each, header, (cause) => fault(each.line, cause));
    if (!row) return [];
    const first = firsts.get(row.address);
    if (first) fault(row.line, `${row.address} is on line ${first.line} already, which counts`);
    else firsts.set(row.address, row);
    if (!row.site) return row;
    const key = row.site.normalize().toLowerCase();
    if (!sites.has(key)) sites.set(key, row.site);
    return { ...row, site: sites.get(key) };
  });
  if (faults > LIMITS.warnings) warn(`and ${faults - LIMITS.warnings} more faults`);
  return register;
}

/** Returns a register's file as text. Rejects with a `SpiderError` that names it. */
export async function readRegisterText(path: string): Promise<string> {
  return decodeFile(await readInput(path, { limit: LIMITS.register, patience: PIPE_MS }));
}

/** As `parseRegister`, for the text of the file at `path`, which every message names. */
export function parseRegisterFile(text: string, path: string, warn: (message: string) => void): Register {
  const name = inputName(path);
  return withContext(
    `cannot read the register ${name}`,
    () => parseRegister(text, (message) => warn(`${name}: ${message}`)),
  );
}

/** Reads a register. Rejects with a `SpiderError` that names the file. */
export async function readRegister(path: string, warn: (message: string) => void): Promise<Register> {
  return parseRegisterFile(await readRegisterText(path), path, warn);
}
