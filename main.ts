import { run } from "./cli/mod.ts";
import { plugins, readers } from "./plugins/builtin/mod.ts";

await run({ plugins, readers });
