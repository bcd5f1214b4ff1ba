import { run } from "./cli/mod.ts";
import { plugins, readers } from "./plugins/mod.ts";

await run({ plugins, readers });
