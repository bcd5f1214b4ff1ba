import assert from "node:assert/strict";
import { formatDuration, progressLine } from "../../cli/progress.ts";
import { isInstalled, ROOT, scratch, spider } from "../helpers/command.ts";

Deno.test("--version prints the package's version, and no command is a usage error", async () => {
  assert.equal(
    (await spider(["--version"])).stdout,
    `${JSON.parse(Deno.readTextFileSync(`${ROOT}package.json`)).version}\n`,
  );
  assert.deepEqual([(await spider([])).code, (await spider(["crwal"])).code], [2, 2]);
});

Deno.test("every command has help with an example of itself", async () => {
  const commands = [
    "crawl",
    "parse",
    "topology",
    "check",
    "diff",
    "report",
    "export",
    "completions",
    "plugin list",
    "plugin new",
    "plugin test",
  ];
  for (const command of commands) {
    const { code, stdout } = await spider([...command.split(" "), "--help"]);
    assert.equal(code, 0);
    assert.match(stdout, new RegExp(`Examples:[^]*olsr-spider ${command} `));
  }
});

/** For each shell, a script that loads the completions in $0 and prints what is offered for a command line. */
const PROBES = {
  bash: (line: string) =>
    `source "$0"; COMP_WORDS=(${line}); COMP_CWORD=$((\${#COMP_WORDS[@]} - 1)); _olsr_spider; printf '%s\\n' "\${COMPREPLY[@]}"`,
  zsh: (line: string) =>
    `compdef() {}; compadd() { shift; print -l -- \${(M)@:#$words[-1]*} }; source "$0"; words=(${line}); CURRENT=$#words; _olsr_spider`,
  fish: (line: string) => `source $argv[1]; complete -C '${line}' | cut -f1`,
};

for (const [shell, probe] of Object.entries(PROBES)) {
  Deno.test(
    `${shell} completes commands, flags and their choices`,
    { ignore: !isInstalled(shell) },
    async () => {
      using dir = scratch();
      const script = dir.file("script", (await spider(["completions", shell])).stdout);
      const expected = {
        "cr": "crawl",
        "plugin te": "test",
        "crawl -v --thor": "--thorough",
        "export a --format geo": "geojson",
      };
      for (const [line, offer] of Object.entries(expected)) {
        const { stdout } = await new Deno.Command(shell, {
          args: ["-c", probe(`olsr-spider ${line}`), script],
          cwd: dir.path,
        }).output();
        assert.equal(new TextDecoder().decode(stdout), `${offer}\n`, line);
      }
    },
  );
}

Deno.test("the progress bar shows done, failed and the time left, within the terminal's width", () => {
  const counts = { total: 400, done: 100, failed: 7, waiting: new Set(["192.0.2.7", "192.0.2.9"]) };
  assert.equal(
    progressLine(counts, { seconds: 25, columns: 80 }),
    "[######------------------] 100/400 done, 7 failed, 1 min 15 s left",
  );
  assert.equal(progressLine(counts, { seconds: 25, columns: 20 }), "100/400 done, 7 fai");
  assert.equal(
    progressLine({ ...counts, done: 398 }, { seconds: 25, columns: 80 }),
    "[###################-] 398/400 done, 7 failed, waiting for 192.0.2.7 and 1 more",
  );
  assert.equal(formatDuration(7800), "2 h 10 min");
});
