import assert from "node:assert/strict";
import { olsrdVersion } from "../../../parsers/olsrd/version.ts";

Deno.test("olsrd's version is read in each generation's spelling", () => {
  const spellings = {
    "Version: olsr.org - 0.5.5 (built on 2008-02-01 on host)<br>": "0.5.5 (built on 2008-02-01 on host)",
    "Version: olsr.org -  0.6.1-git_-hash_ab  - (built on 2011-01-01 on host)": "0.6.1-git_-hash_ab",
    "# Configuration file for olsr.org -  0.6.1-git_-hash_ab  -\n#": "0.6.1-git_-hash_ab",
    "olsr.org - pre-0.9.9-git_01-hash_ab\r\n": "pre-0.9.9-git_01-hash_ab",
    "olsr.org - \nOS: Linux": undefined,
  };
  for (const [text, expected] of Object.entries(spellings)) assert.equal(olsrdVersion(text), expected);
});
