/** A list of what happened. */
import type { PageEvent } from "../../data/types.ts";
import { formatMinute, formatTime } from "../format.ts";
import { nodeCalled } from "../mesh.ts";
import { state } from "../state.ts";
import { nodeAnchor } from "./anchors.ts";
import { element } from "./dom.ts";
import { gradualList } from "./lists.ts";

/** With `named`, each event starts with a link to its router. */
export function eventList(events: PageEvent[], { key, named }: { key: string; named: boolean }): HTMLElement {
  const render = ({ time, event, router, text }: PageEvent) => {
    const node = router === undefined ? undefined : nodeCalled(state.mesh, router);
    return element("div", { className: `event ${event}` }, [
      element("time", { className: "muted", dateTime: time, title: formatTime(time) }, [
        formatMinute(time),
      ]),
      element("span", {}, [named && (node ? nodeAnchor(node) : router), ` ${text}`]),
    ]);
  };
  return gradualList(events, { key, first: 6, className: "events", render });
}
