/** One value of ff-spider's dict as a record. */
import { normaliseFacts } from "../../host/normalise.ts";
import { causeOf } from "../../model/errors.ts";
import { errorTag } from "../../model/ff_spider.ts";
import type { ErrorRecord, NodeRecord, OkRecord } from "../../model/types.ts";
import { carriedRecord, isOurs } from "./extras.ts";
import { type GuessFacts, guessFacts, withLinkMtu, withoutOddParts } from "./facts.ts";
import type { ErrorTuple } from "./failures.ts";
import type { Inspector } from "./inspector.ts";
import { guessObject, unpickledName } from "./objects.ts";
import type { Instance } from "./python.ts";

/** The record for a value that cannot be read, which so costs only itself. */
export function unreadableRecord(cause: string, time: string): ErrorRecord {
  return { status: "error", time, error: { kind: "parse", message: `unreadable in the pickle: ${cause}` } };
}

/** Equal for equal facts. A dict has each name once, and Python 2 forgets their order. */
function fingerprint({ firmware, interfaces }: GuessFacts): string {
  // Pickles of release 1.0 have the name `unknown` as it is.
  const byName = new Map(
    interfaces.map((
      iface,
    ) => [iface.name, JSON.stringify({ ...iface, name: iface.name.replace(/^unknown_*$/, "") })]),
  );
  return JSON.stringify(firmware) + [...byName.values()].sort().join();
}

/** Whether `guess` is still what we wrote for `record`; a Python script may have changed it since. */
function isUnchanged(
  inspector: Inspector,
  { guess, record }: { guess: Instance; record: OkRecord },
): boolean {
  const [found, written] = [guess, guessObject(record, { address: "" })].map((object) =>
    inspector.time(inspector.get(object, "time")) + fingerprint(guessFacts(inspector, object))
  );
  return found === written;
}

/** The record for a `Guess`; `time` serves if it has none. Throws only when the inspector does. */
export function guessRecord(
  inspector: Inspector,
  { guess, time }: { guess: Instance; time: string },
): NodeRecord {
  const carried = carriedRecord(inspector, guess);
  const ours = carried?.status === "ok" ? carried : undefined;
  if (ours && isUnchanged(inspector, { guess, record: ours })) return ours;
  const facts = withoutOddParts(guessFacts(inspector, guess));
  const visited = inspector.time(inspector.get(guess, "time")) ?? time;
  // What we write has the link's MTU already.
  const corrected = isOurs(inspector, guess)
    ? {
      ...facts,
      interfaces: facts.interfaces.map((iface) => ({ ...iface, name: unpickledName(iface.name) })),
    }
    : withLinkMtu(facts);
  try {
    return { ...ours, status: "ok", time: visited, ...normaliseFacts(corrected) };
  } catch (error) {
    return unreadableRecord(causeOf(error), visited);
  }
}

/** The record for an error tuple; `time` serves unless we wrote it. Throws only when the inspector does. */
export function errorRecord(
  inspector: Inspector,
  { tuple, time }: { tuple: ErrorTuple; time: string },
): ErrorRecord {
  const carried = carriedRecord(inspector, tuple.exception);
  return carried?.status === "error" && errorTag(carried.error.kind) === tuple.tag
    ? carried
    : { status: "error", time, error: tuple.failure };
}
