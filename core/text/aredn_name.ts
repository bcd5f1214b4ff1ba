/** The names in an AREDN mesh's DNS, which has a prefix for each of a node's further addresses. */

const DOMAIN = /\.local\.mesh\.?$/i;
const PREFIXES = /^(?:(?:dtdlink|lan|supernode|mid\d+|xlink\d*)\.)+(?=.)/i;

/** Whether the name is in AREDN's domain. */
export function isArednName(name: string): boolean {
  return DOMAIN.test(name);
}

/** The node's own name, from `dtdlink.NAME.local.mesh` and the like. */
export function arednNodeName(name: string): string {
  // For an address with two names, the firmware passes on the next line of nslookup's output too.
  const [first = ""] = name.trim().split(/\s/, 1);
  return first.replace(DOMAIN, "").replace(PREFIXES, "");
}
