/** The page's script: the modules of browser/, joined into one, since a single file cannot import others. */
import camera from "./browser/camera.js" with { type: "text" };
import charts from "./browser/charts.js" with { type: "text" };
import choice from "./browser/choice.js" with { type: "text" };
import details from "./browser/details.js" with { type: "text" };
import dom from "./browser/dom.js" with { type: "text" };
import findings from "./browser/findings.js" with { type: "text" };
import format from "./browser/format.js" with { type: "text" };
import gestures from "./browser/gestures.js" with { type: "text" };
import graph from "./browser/graph.js" with { type: "text" };
import labels from "./browser/labels.js" with { type: "text" };
import legend from "./browser/legend.js" with { type: "text" };
import lists from "./browser/lists.js" with { type: "text" };
import looks from "./browser/looks.js" with { type: "text" };
import main from "./browser/main.js" with { type: "text" };
import mesh from "./browser/mesh.js" with { type: "text" };
import paint from "./browser/paint.js" with { type: "text" };
import panel from "./browser/panel.js" with { type: "text" };
import scene from "./browser/scene.js" with { type: "text" };
import search from "./browser/search.js" with { type: "text" };
import space from "./browser/space.js" with { type: "text" };
import state from "./browser/state.js" with { type: "text" };
import summary from "./browser/summary.js" with { type: "text" };
import swatches from "./browser/swatches.js" with { type: "text" };
import table from "./browser/table.js" with { type: "text" };
import theme from "./browser/theme.js" with { type: "text" };
import toolbar from "./browser/toolbar.js" with { type: "text" };

/** Each comes after those that it imports. */
const MODULES = [
  dom,
  format,
  mesh,
  state,
  theme,
  looks,
  swatches,
  choice,
  lists,
  camera,
  gestures,
  scene,
  space,
  paint,
  labels,
  legend,
  graph,
  toolbar,
  findings,
  details,
  panel,
  charts,
  search,
  summary,
  table,
  main,
];

/** A module as a block with a scope of its own. Its exports become globals of the script, so imports can go. */
function link(source: string): string {
  const names = Array.from(source.matchAll(/^export (?:const|function|class) (\w+)/gm), (match) => match[1]);
  const body = source.replace(/^import \{[\w\s,]+\} from "\.\/\w+\.js";$|^export /gm, "");
  const exports = `{ ${names.join(", ")} }`;
  return `const ${exports} = (() => {\n${body}\nreturn ${exports};\n})();\n`;
}

/** The script's text, for a `<script type="module">`. */
export function pageScript(): string {
  return MODULES.map(link).join("\n");
}
