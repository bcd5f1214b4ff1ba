/** Starts each part of the page. */
import "./trust.ts";
import { startBars } from "./bars.ts";
import { startDetails } from "./details/mod.ts";
import { startFindings } from "./findings.ts";
import { startGraph } from "./graph/mod.ts";
import { startLive } from "./live.ts";
import { startSearch } from "./search.ts";
import { startSummary } from "./summary.ts";
import { startTable } from "./table/mod.ts";
import { startTheme } from "./theme.ts";
import { startUrl } from "./url.ts";

startTheme();
startUrl();
startSearch();
startSummary();
startFindings();
startGraph();
startBars();
startTable();
startDetails();
startLive();
