/** Starts each part of the page. */
import { showCharts } from "./charts.ts";
import { startChoice } from "./choice.ts";
import { showFindings } from "./findings.ts";
import { startGraph } from "./graph.ts";
import { startLegend } from "./legend.ts";
import { startPanel } from "./panel.ts";
import { startSearch } from "./search.ts";
import { showSummary } from "./summary.ts";
import { startTable } from "./table.ts";
import { startTheme } from "./theme.ts";
import { startToolbar } from "./toolbar.ts";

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
