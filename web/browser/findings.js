// @ts-check
/// <reference lib="dom" />
/** What `check` found, by rule. */
/** @import { PageFinding } from "../data.ts" */
import { nodeLink } from "./choice.js";
import { byId, element, fill, muted } from "./dom.js";
import { formatCount } from "./format.js";
import { gradualList } from "./lists.js";
import { data, nodeAt } from "./mesh.js";

/** A finding's severity, as a word in a coloured frame. @param {PageFinding} finding */
export function severityBadge({ severity }) {
  return element("span", { className: `severity ${severity}` }, [severity]);
}

/** @param {PageFinding} finding  */
function findingBox(finding) {
  return element("div", { className: "finding" }, [
    element("p", {}, [finding.message]),
    gradualList(finding.evidence, { first: 4, render: muted }),
    gradualList(finding.nodes, { first: 8, className: "chips", render: (index) => nodeLink(nodeAt(index)) }),
  ]);
}

/** The findings of one rule and severity. They share their advice. @param {PageFinding[]} group */
function groupBox(group) {
  const first = /** @type {PageFinding} */ (group[0]);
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
  /** @type {Map<string, PageFinding[]>} */
  const groups = new Map();
  for (const finding of data.findings) {
    const key = `${finding.severity} ${finding.rule}`;
    groups.set(key, groups.get(key) ?? []).get(key)?.push(finding);
  }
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
