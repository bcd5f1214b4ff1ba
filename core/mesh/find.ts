/** The router that someone means by an address or a name. */
import { isIp, normaliseIp } from "../model/address.ts";
import { SpiderError } from "../model/errors.ts";
import { editDistance } from "../text/distance.ts";
import { factsOf, type Mesh, type MeshRouter, nameOf } from "./mesh.ts";

const MOST_SUGGESTED = 5;

/** Longer names are cut for the comparison, whose cost is the product of both lengths. */
const COMPARED = 64;

function nearNames(mesh: Mesh, word: string): string[] {
  return [...mesh.routers.values()].flatMap(({ id, hostname }) => {
    const name = (isIp(word) ? id : hostname)?.toLowerCase();
    if (!name) return [];
    const distance = name.includes(word)
      ? 0.5
      : editDistance(name.slice(0, COMPARED), word.slice(0, COMPARED));
    return distance <= Math.max(2, word.length / 4) ? { id, distance } : [];
  }).sort((a, b) => a.distance - b.distance).slice(0, MOST_SUGGESTED).map(({ id }) => nameOf(mesh, id));
}

/**
 * Returns the router that goes or went by an address, has it on an interface, or has a name in any letter case.
 * Throws a `SpiderError` that suggests near names when there is none, and lists them when there are several.
 * With `exact`, only an address that it goes or went by counts, or its whole name as it is written.
 */
export function findRouter(mesh: Mesh, text: string, { exact = false } = {}): MeshRouter {
  const word = normaliseIp(text) ?? text.trim();
  const known = mesh.byAddress.get(word);
  if (known) return known;
  const lower = word.toLowerCase();
  const tests: ((router: MeshRouter) => unknown)[] = [
    ({ hostname }) => hostname === word,
    ({ hostname }) => hostname?.toLowerCase() === lower,
    ({ registeredName }) => registeredName?.toLowerCase() === lower,
    // The nameservice adds the mesh's domain.
    ({ hostname = "" }) =>
      !isIp(word) &&
      (hostname.toLowerCase().startsWith(`${lower}.`) || lower.startsWith(`${hostname.toLowerCase()}.`)),
    (router) => factsOf(router)?.interfaces.some(({ addresses }) => addresses.some(({ ip }) => ip === word)),
  ];
  const [found, ...others] =
    tests.slice(0, exact ? 1 : undefined).map((test) => [...mesh.routers.values()].filter(test)).find((
      { length },
    ) => length) ?? [];
  if (found && others.length === 0) return found;
  if (found) {
    const ids = [found, ...others].map(({ id }) => id);
    const more = ids.length > MOST_SUGGESTED ? ", …" : "";
    throw new SpiderError(
      `${word} fits ${ids.length} routers; give one's address: ${
        ids.slice(0, MOST_SUGGESTED).join(", ")
      }${more}`,
    );
  }
  const near = nearNames(mesh, lower);
  throw new SpiderError(
    `there is no router ${word}${near.length > 0 ? `; did you mean ${near.join(", ")}?` : ""}`,
  );
}
