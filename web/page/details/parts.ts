/** The pieces from which the details of a router, a link or a cause are made. */
import type { PageFinding } from "../../data/types.ts";
import { anchor, nodeChips } from "../elements/anchors.ts";
import { type Child, element, muted } from "../elements/dom.ts";
import { fillGradually, gradualList } from "../elements/lists.ts";
import { briefly, severityBadge } from "../findings.ts";
import { formatCount } from "../format.ts";
import { state } from "../state.ts";
import { addressOf, cutOffBy, soleSubject } from "../subject.ts";

/** The facts that are known, each beside its name. */
export function factList(facts: Record<string, Child | number>): HTMLElement {
  const known = Object.entries(facts).filter(([, value]) => value || value === 0);
  return element(
    "dl",
    {},
    known.flatMap(([name, value]) => [
      element("dt", {}, [name]),
      element("dd", {}, [typeof value === "number" ? String(value) : value]),
    ]),
  );
}

export function section(title: string, children: Child[]): HTMLElement {
  return element("section", {}, [element("h3", {}, [title]), ...children]);
}

/** A heading and a box for each item, or nothing when there are none. */
export function boxes<Item>(
  title: string,
  { items = [], render }: { items: Item[] | undefined; render: (item: Item) => Child[] },
): Child {
  const box = (item: Item) => element("div", { className: "box" }, render(item));
  return items.length > 0 && section(title, [gradualList(items, { key: title, first: 3, render: box })]);
}

export interface Column<Item> {
  title: string;
  /** What the title is short for. */
  hint?: string;
  cell(item: Item): Child;
}

/** A table whose first column names the row. Columns that would be empty are left out. */
export function table<Item>(
  items: readonly Item[],
  { key, columns }: { key: string; columns: Column<Item>[] },
): Child[] {
  const [first, ...others] = columns.filter(({ cell }, place) =>
    place === 0 || items.some((item) => cell(item))
  );
  const body = element("tbody");
  const render = (item: Item) =>
    element("tr", {}, [
      element("th", { scope: "row" }, [first?.cell(item)]),
      ...others.map(({ cell }) => element("td", { className: "number" }, [cell(item) || "–"])),
    ]);
  const more = fillGradually(body, { items, key, first: 10, render });
  const headings = element("tr", {}, [
    element("th", { scope: "col" }, [first?.title]),
    ...others.map(({ title, hint = "" }) =>
      element("th", { scope: "col", className: "number", title: hint }, [title])
    ),
  ]);
  return [element("table", {}, [element("thead", {}, [headings]), body]), more];
}

/** Findings with their evidence. One that is about some other router or link leads there. */
export function findingBoxes(findings: PageFinding[]): Child {
  const { mesh, chosen } = state;
  const render = (finding: PageFinding): Child[] => {
    const cause = mesh.data.causes.find((one) =>
      one.findings.some((place) => mesh.data.findings[place] === finding)
    );
    const address = addressOf(mesh, soleSubject(mesh, finding) ?? (cause && { kind: "cause", cause }));
    const [message, isHere] = [briefly(finding.message, finding), address === addressOf(mesh, chosen)];
    return [
      element("p", {}, [severityBadge(finding), " ", isHere ? message : anchor(address, [message])]),
      isHere &&
      gradualList(finding.evidence, {
        key: address,
        first: 3,
        render: (line) => muted(briefly(line, finding)),
      }),
      isHere && chosen?.kind !== "cause" && element("p", {}, [mesh.data.advice[finding.rule]]),
    ];
  };
  return boxes("Findings", { items: findings, render });
}

/** Who hangs on what is chosen. */
export function dependants(): Child {
  const nodes = cutOffBy(state.mesh, state.chosen);
  return nodes.length > 0 &&
    section(`Cut off without it (${formatCount(nodes.length)})`, [nodeChips(nodes, "dependants")]);
}
