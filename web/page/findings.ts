/** What `check` found, by rule. */
import { groupBy } from "../../core/model/values.ts";
import type { PageFinding } from "../data/types.ts";
import { nodeLink } from "./choice.ts";
import { byId, element, fill, muted } from "./dom.ts";
import { formatCount } from "./format.ts";
import { gradualList } from "./lists.ts";
import { data, nodeAt } from "./mesh.ts";

/** A finding's severity, as a word in a coloured frame. */
export function severityBadge({ severity }: PageFinding) {
  return element("span", { className: `severity ${severity}` }, [severity]);
}

function findingBox(finding: PageFinding) {
  return element("div", { className: "finding" }, [
    element("p", {}, [finding.message]),
    gradualList(finding.evidence, { first: 4, render: muted }),
    gradualList(finding.nodes, { first: 8, className: "chips", render: (index) => nodeLink(nodeAt(index)) }),
  ]);
}

/** The findings of one rule and severity. They share their advice. */
function groupBox(group: PageFinding[]) {
  const first = group[0] as PageFinding;
  return element("details", { open: data.findings.length <= 3 }, [
    element("summary", {}, [
      severityBadge(first),
      element("b", {}, [` ${first.rule} `]),
      muted(`(${formatCount(group.length)})`),
      element("span", { className: "sample", ariaHidden: "true" }, [first.message]),
    ]),
    element("p", {}, [first.advice]),
    gradualList(group, { first: 5, render: findingBox }),
  ]);
}

/** Lists the findings, the worst first, and the rules that had nothing to go by. */
export function showFindings() {
  const groups = groupBy(data.findings, ({ severity, rule }) => `${severity} ${rule}`);
  const notRun = Array.from(new Set(data.notRun.map(({ reason }) => reason)), (reason) => {
    const rules = data.notRun.filter((entry) => entry.reason === reason).map(({ rule }) => rule);
    return element("p", { className: "muted" }, [`Not checked, as ${reason}: ${rules.join(", ")}.`]);
  });
  fill(byId("findings"), [
    groups.size === 0 && element("p", {}, ["The checks found nothing."]),
    ...Array.from(groups.values(), groupBox),
    ...notRun,
  ]);
}
