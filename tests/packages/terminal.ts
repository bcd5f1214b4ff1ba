/** Runs olsr-spider in a pseudo-terminal, through util-linux's `script`, with colour allowed. */
import assert from "node:assert/strict";
import { FIXTURES, type RunOptions, scratch } from "../helpers/command.ts";
import { FAULTS, recorded, serve } from "../helpers/routers.ts";

const quote = (word: string) => `'${word.replaceAll("'", "'\\''")}'`;

/** With `interruptAt`, Ctrl-C is typed as soon as the screen matches it. */
async function inTerminal(args: string[], { program, env, cwd, interruptAt }) {
  const child = new Deno.Command("script", {
    args: ["-qec", `exec ${[...program, ...args].map(quote).join(" ")}`, "/dev/null"],
    cwd,
    clearEnv: true,
    env: { ...env, PATH: Deno.env.get("PATH"), SHELL: "/bin/sh", TERM: "xterm-256color" },
    stdin: "piped",
    stdout: "piped",
    signal: AbortSignal.timeout(60_000),
  }).spawn();
  const keys = child.stdin.getWriter();
  let screen = "";
  for await (const text of child.stdout.pipeThrough(new TextDecoderStream())) {
    screen += text;
    if (!interruptAt?.test(screen)) continue;
    interruptAt = undefined;
    await keys.write(Uint8Array.of(3));
  }
  const { code } = await child.status;
  await keys.close().catch(() => {});
  assert.doesNotMatch(screen, /Requires \w+ access|a fault in olsr-spider/, `${args.join(" ")}\n${screen}`);
  return { code, screen: screen.replaceAll("\r\n", "\n") };
}

/** Work for the commands, in order, on a mesh of recordings. A command that is missing here is run with no arguments. */
const JOBS = [
  `crawl -o ${FIXTURES}/demo/topology.txt --replay ${FIXTURES}/nodes -d mesh.json -v`,
  `topology ${FIXTURES}/demo/topology.txt`,
  "parse -r mesh.json",
  "history add mesh.db mesh.json",
  "history events mesh.db",
  "list mesh.db",
  "show mesh.db 192.0.2.19",
  "history prune mesh.db --before 7d",
  "history forget mesh.db 192.0.2.19",
  "check mesh.json",
  "diff mesh.json mesh.json",
  "report mesh.json -o mesh.html",
  "export mesh.json -f netjson",
  "plugin list",
  "plugin new acme",
  `plugin test ${FIXTURES}/released --plugin acme.ts`,
  "completions bash",
];

/** Every command's help and work, the progress bar and Ctrl-C, as steps of the test `t`. */
export async function terminalSteps(t: Deno.TestContext, options: RunOptions): Promise<void> {
  using dir = scratch();
  const run = (args: string[], interruptAt?: RegExp) =>
    inTerminal(args, { ...options, cwd: dir.path, interruptAt });

  /** The commands at and below `words` that lead to no others. */
  async function commandsIn(words: string[]): Promise<string[]> {
    const { code, screen } = await run([...words, "--help"]);
    assert.deepEqual(
      [code, screen.startsWith(["Usage: olsr-spider", ...words].join(" "))],
      [0, true],
      screen,
    );
    const listing = /^Commands:\n([^]*?)(\n\n|$(?!\n))/m.exec(screen)?.[1] ?? "";
    const found = [];
    for (const [, name] of listing.matchAll(/^ {2}(?!help\b)([\w-]+)/gm)) {
      found.push(...await commandsIn([...words, name]));
    }
    return found.length > 0 ? found : [words.join(" ")];
  }

  await t.step("in a terminal, every command shows its help and does its work", async () => {
    const commands = await commandsIn([]);
    assert.ok(commands.includes("plugin test"));
    for (const command of commands.filter((name) => !JOBS.some((job) => `${job} `.startsWith(`${name} `)))) {
      const { code, screen } = await run(command.split(" "));
      assert.ok([0, 2].includes(code), `${command}\n${screen}`);
    }
    for (const job of JOBS) {
      const { code, screen } = await run(job.split(" "));
      // 3 is how `check` says that it found something.
      assert.ok([0, 3].includes(code), `${job}\n${screen}`);
    }
  });

  await t.step("in a terminal, a usage error shows the help", async () => {
    const { code, screen } = await run([]);
    assert.deepEqual([code, screen.startsWith("Usage:")], [2, true]);
  });

  await t.step("in a terminal, a crawl shows its progress, and Ctrl-C keeps what was read", async () => {
    await using mesh = await serve([recorded("backfire-010"), FAULTS.stall]);
    const args = ["crawl", "-o", dir.file("topology.txt", mesh.topology), ...mesh.ports, "-d", "cut.json"];
    const { code, screen } = await run(args, /\[#+-+\] 1\/2 done/);
    assert.equal(code, 130, screen);
    assert.match(screen, /--resume/);
    assert.match(Deno.readTextFileSync(dir.file("cut.json.journal")), /water-tower/);
  });
}
