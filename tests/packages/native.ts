/** Smoke-tests an executable that is built already: `deno test -A --no-check tests/packages/native.ts -- FILE`. */
import { resolve } from "node:path";
import { smokeTest } from "./smoke.ts";

Deno.test("the executable crawls", () => smokeTest({ program: [resolve(Deno.args[0])] }));
