// @ts-check
/** Starts each part of the page. */
import { showCharts } from "./charts.js";
import { startChoice } from "./choice.js";
import { showFindings } from "./findings.js";
import { startGraph } from "./graph.js";
import { startLegend } from "./legend.js";
import { startPanel } from "./panel.js";
import { startSearch } from "./search.js";
import { showSummary } from "./summary.js";
import { startTable } from "./table.js";
import { startTheme } from "./theme.js";
import { startToolbar } from "./toolbar.js";

startTheme();
startChoice();
startSearch();
showSummary();
startToolbar();
startLegend();
startGraph();
showCharts();
showFindings();
startTable();
startPanel();
