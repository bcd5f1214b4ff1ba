/** Findings that an operator lives with, and the text file that lists them. docs/check.md describes its lines. */
import type { Mesh } from "../../core/mesh/mesh.ts";
import { normaliseIp, normaliseMac, normaliseNetwork } from "../../core/model/address.ts";
import { SpiderError } from "../../core/model/errors.ts";
import { groupBy } from "../../core/model/values.ts";
import { numberedLines } from "../../core/text/decode.ts";
import { printable, shorten, toJson } from "../../core/text/format.ts";
import { type Finding, rankOf, SEVERITIES, type Severity } from "./rule.ts";

/** One line. It holds no figure, so it stays true while the figures drift. */
export interface Acceptance {
  /** The worst that it accepts. */
  severity: Severity;
  rule: string;
  /** Routers, addresses, MACs and networks. */
  words: string[];
  /** Whether the finding may be about others besides. */
  isOpen: boolean;
  /** Limits it to one outage, so that the next is news again. */
  since?: string;
}

/** What a line is held against. */
type Accepted = Pick<Finding, "rule" | "severity" | "nodes" | "about" | "since">;

const HEADER = `# Findings that olsr-spider check --accept leaves out, one a line:
#   SEVERITY RULE ROUTER...
# Delete a line to hear of its finding again. A # starts a comment.
`;

/** A link at the edge of use changes its rule from day to day. Who accepts the worst of them accepts the milder. */
const ALSO_ACCEPTED_BY: Record<string, string> = {
  "poor-link": "infinite-link",
  "one-sided-link": "infinite-link",
};

const WORD = /#.*|"(?:[^"\\]|\\["\\/bfnrt]|\\u[\da-fA-F]{4})*"|[^\s,#]+/g;
const TIME = /^\d{4}-\d\d-\d\dT[\d:.]+Z$/;

function unquote(word: string): string {
  try {
    return word.startsWith('"') ? JSON.parse(word) : word;
  } catch {
    return word;
  }
}

function quote(word: string): string {
  return /^[\w.:/-]+$/.test(word) ? word : toJson(word);
}

/** Returns the lines of a file. Throws a `SpiderError` that names the first line without one of the `rules`. */
export function parseAcceptances(text: string, rules: string[]): Acceptance[] {
  return [...numberedLines(text)].flatMap(([number, line]) => {
    const words = line.match(WORD)?.filter((word) => !word.startsWith("#")) ?? [];
    if (words.length === 0) return [];
    const severity = SEVERITIES.find((each) => each === words[0]?.toLowerCase().replace(/:$/, ""));
    const [rule = "", ...rest] = words.slice(severity ? 1 : 0);
    if (!rules.includes(rule.toLowerCase())) {
      throw new SpiderError(
        `line ${number}: "${shorten(rule, 40)}" is no rule; ` +
          'a line reads like "warning poor-link 192.0.2.1 192.0.2.2", and a comment starts with #',
      );
    }
    const named = rest.filter((word) => word !== "*" && !TIME.test(word)).map(unquote);
    return {
      severity: severity ?? "error",
      rule: rule.toLowerCase(),
      words: named,
      isOpen: named.length === 0 || rest.includes("*"),
      since: rest.find((word) => TIME.test(word)),
    };
  });
}

/** What tells a finding from the others of its rule. That nothing was read, or a blackout, is one fact, whoever it concerns. */
function subjectsOf({ rule, about = [], nodes }: Accepted): string[] {
  return rule === "nothing-read" || rule === "blackout" ? [] : [...about, ...nodes];
}

/** Returns a test of whether a line accepts a finding. A router may go by its name, or by any address that it had. */
export function acceptor(mesh: Mesh, lines: readonly Acceptance[]): (finding: Accepted) => boolean {
  const byName = groupBy(mesh.routers.values(), ({ hostname }) => hostname?.toLowerCase());
  const meaningsOf = (word: string): string[] => {
    const normal = normaliseIp(word) ?? normaliseMac(word) ?? normaliseNetwork(word) ?? word;
    const routers = mesh.byAddress.get(normal) ?? byName.get(word.toLowerCase()) ?? [];
    return [normal, ...[routers].flat().map(({ id }) => id)];
  };
  const all = lines.map((line) => {
    const meanings = line.words.map(meaningsOf);
    return { ...line, meanings, named: new Set(meanings.flat()) };
  });
  const open = all.filter(({ isOpen }) => isOpen);
  const naming = groupBy(
    all.flatMap((line) => line.isOpen ? [] : Array.from(line.named, (word) => ({ word, line }))),
    ({ word }) => word,
  );
  return (finding) => {
    const subjects = subjectsOf(finding);
    const applies = ({ rule, severity, since }: Acceptance): boolean =>
      (rule === finding.rule || rule === ALSO_ACCEPTED_BY[finding.rule]) &&
      rankOf(finding.severity) <= rankOf(severity) &&
      // An earlier release took a router for seen while olsrd still listed it, so its times lie within the outage.
      (since === undefined || Date.parse(since) >= Date.parse(finding.since ?? ""));
    // Another line must name every subject, so only those with the rarest one need be tried.
    const [rarest = []] = subjects.map((subject) => naming.get(subject) ?? []).sort((a, b) =>
      a.length - b.length
    );
    return rarest.some(({ line }) => applies(line) && subjects.every((subject) => line.named.has(subject))) ||
      open.some((line) =>
        applies(line) && line.meanings.every((each) => each.some((meaning) => subjects.includes(meaning)))
      );
  };
}

/** Returns the text of a file, or of a new one, with a line added for each finding. */
export function withAcceptances(text: string, findings: Finding[]): string {
  const lines = findings.map((finding) => {
    const { severity, rule, since, message } = finding;
    const words = [severity, rule, ...subjectsOf(finding).map(quote), ...since ? [since] : []];
    return `${words.join(" ")}  # ${printable(message)}\n`;
  });
  const added = (text.trim() === "" ? HEADER : /[\r\n]$/.test(text) ? "" : "\n") + lines.join("");
  return text + (text.includes("\r\n") ? added.replaceAll("\n", "\r\n") : added);
}
