/** Dumps for the tests of pickles and of ff-spider's reports, and Python to make and load them. */
import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { readPickle } from "../../../../core/dump/pickle/mod.ts";
import type { Dump, NodeRecord, OkRecord } from "../../../../core/model/types.ts";

export const FILE_TIME = "2020-02-02T02:02:02Z";
export const TIME = "2026-12-20T05:00:00Z";

export function read(pickle: Uint8Array | string): Dump {
  const bytes = typeof pickle === "string" ? bytesOf(pickle) : pickle;
  return readPickle(bytes, { fileTime: new Date(FILE_TIME) });
}

/** A byte for each character. */
export function bytesOf(text: string): Uint8Array {
  return Uint8Array.from(text, (char) => char.charCodeAt(0));
}

export function fixture(name: string): Uint8Array {
  return Deno.readFileSync(new URL(`../../../../fixtures/pickles/${name}`, import.meta.url));
}

export function router(fields: Partial<OkRecord> = {}): OkRecord {
  return {
    status: "ok",
    time: TIME,
    firmware: { type: "Backfire", version: "10.03" },
    interfaces: [],
    ...fields,
  };
}

export function dumpOf(nodes: Record<string, NodeRecord>): Dump {
  return { nodes: new Map(Object.entries(nodes)) };
}

/** A router with every field. */
export const ROOF = router({
  hostname: "Dachgeschoß",
  model: "WRT54GL",
  location: { latitude: 48.2, longitude: 16.3 },
  interfaces: [{
    name: "wlan0",
    index: 4,
    up: true,
    mac: "02:00:00:aa:bb:01",
    mtu: 1500,
    linkType: "ether",
    linkBroadcast: "ff:ff:ff:ff:ff:ff",
    qdisc: "mq",
    qlen: 1000,
    wireless: true,
    addresses: [
      { ip: "2001:db8::1", prefix: 64, scope: "global" },
      { ip: "192.0.2.1", prefix: 24, broadcast: "192.0.2.255", scope: "global" },
      { ip: "10.0.0.1" },
    ],
    wlan: {
      ssid: "Grüße 📡",
      mode: "Mesh",
      channel: 36,
      bssid: "02:ca:ff:ee:ba:be",
      signal: -61,
      noise: -95,
    },
  }, { name: "br-lan", addresses: [{ ip: "192.168.1.1", prefix: 24 }] }],
  warnings: ["/status answered 500"],
  lastError: { kind: "timeout", message: "no reply", time: "2026-12-21T05:00:00Z" },
});

/** What fixtures/pickles/olsr-spider-1.dump holds. */
export const RELEASED: Dump = {
  topology: {
    links: [{ lastHop: "192.0.2.1", destination: "192.0.2.2", lq: 1, nlq: 0.8, cost: null }],
    aliases: { "192.0.2.1": ["10.0.0.1"] },
    networks: [{ network: "0.0.0.0/0", gateway: "192.0.2.1" }],
  },
  ...dumpOf({
    "192.0.2.1": ROOF,
    "192.0.2.2": { status: "error", time: TIME, error: { kind: "login-required", message: "it's locked" } },
    "192.0.2.3": { status: "error", time: TIME, error: { kind: "unreachable", message: "refused" } },
    "2001:db8::4": { status: "error", time: TIME, error: { kind: "timeout", message: "no reply" } },
  }),
};

export interface Python {
  name: string;
  protocols: number[];
  /** Runs dumps.py, and returns what it prints. */
  run(args: (string | number)[], input?: Uint8Array): Uint8Array;
}

function python(name: string): Python[] {
  const probe = spawnSync(name, ["-c", "import pickle; print(pickle.HIGHEST_PROTOCOL)"], {
    encoding: "utf8",
  });
  if (probe.status !== 0) return [];
  const script = fileURLToPath(new URL("dumps.py", import.meta.url));
  return [{
    name,
    protocols: Array.from({ length: Number(probe.stdout) + 1 }, (_, protocol) => protocol),
    run(args, input) {
      const result = spawnSync(name, [script, ...args.map(String)], { input, maxBuffer: 2 ** 28 });
      if (result.status !== 0) throw new Error(`${name} failed: ${result.stderr}`);
      return result.stdout;
    },
  }];
}

let found: Python[] | undefined;

/** Defines a test that runs with Python 3 and with Python 2, and is skipped for the one that is missing. */
export function testWithPython(behaviour: string, check: (python: Python) => void): void {
  const names = ["python3", "python2"];
  found ??= names.flatMap(python);
  for (const name of names) {
    const installed = found.find((candidate) => candidate.name === name);
    Deno.test({ name: `${behaviour} (${name})`, ignore: !installed, fn: () => check(installed!) });
  }
}
