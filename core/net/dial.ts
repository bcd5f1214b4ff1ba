/**
 * Opens a TCP connection to whichever address of a host answers first (RFC 8305). `node:net` would give up each but
 * the last after 500 ms, which fails on a slow uplink to a server that also has IPv6.
 */
import { lookup } from "node:dns/promises";
import { connect, type Socket } from "node:net";
import { isIp, isIpv6 } from "../model/address.ts";
import { codeOf } from "../model/errors.ts";

export interface Endpoint {
  host: string;
  port: number;
}

export interface DialOptions {
  /** The only limit to the wait, for the name's look-up too. */
  signal: AbortSignal;
  /** Addresses of this machine. A connection starts from the first that is of its family. */
  sourceAddresses?: string[];
  /** Gives the addresses of a name, in the family 4 or 6, or in both for 0. */
  resolve?: (name: string, family: number) => Promise<string[]>;
}

/** How long an address has to itself, before the next is tried beside it. */
const HEAD_START_MS = 250;
/** What a machine without IPv6 says of each such address. Any other failure tells more. */
const NO_SUCH_FAMILY = ["ENETUNREACH", "EADDRNOTAVAIL", "EAFNOSUPPORT"];

async function lookUp(name: string, family: number): Promise<string[]> {
  return (await lookup(name, { all: true, family })).map(({ address }) => address);
}

/** The families take turns, so that a broken one costs one head start, however many addresses it has. */
function alternate(addresses: string[]): string[] {
  const counts = { ipv4: 0, ipv6: 0 };
  return addresses.map((address) => ({ address, turn: counts[isIpv6(address) ? "ipv6" : "ipv4"]++ }))
    .sort((a, b) => a.turn - b.turn).map(({ address }) => address);
}

/** A connected socket that may be half open. Rejects with the system's error, or with the signal's reason. */
export function dial({ host, port }: Endpoint, options: DialOptions): Promise<Socket> {
  const { signal, sourceAddresses = [], resolve = lookUp } = options;
  return new Promise((succeed, fail) => {
    signal.throwIfAborted();
    const trying = new Set<Socket>();
    let untried: string[] = [];
    let failure: unknown;
    let timer: ReturnType<typeof setTimeout> | undefined;

    function stop(): void {
      clearTimeout(timer);
      signal.removeEventListener("abort", onAbort);
      for (const socket of trying) socket.destroy();
      trying.clear();
    }

    function giveUp(reason: unknown): void {
      stop();
      fail(reason);
    }

    function onAbort(): void {
      giveUp(signal.reason);
    }

    function tryNext(): void {
      clearTimeout(timer);
      const address = untried.shift();
      if (address === undefined) return trying.size === 0 ? giveUp(failure) : undefined;
      const localAddress = sourceAddresses.find((source) => isIpv6(source) === isIpv6(address));
      const socket = connect({ host: address, port, localAddress, allowHalfOpen: true });
      trying.add(socket);
      socket.on("error", (error) => {
        if (!trying.delete(socket)) return;
        if (!failure || NO_SUCH_FAMILY.includes(codeOf(failure) ?? "")) failure = error;
        tryNext();
      }).once("connect", () => {
        trying.delete(socket);
        stop();
        succeed(socket);
      });
      if (untried.length > 0) timer = setTimeout(tryNext, HEAD_START_MS);
    }

    signal.addEventListener("abort", onAbort);
    const [family = 0, other] = new Set(sourceAddresses.map((source) => isIpv6(source) ? 6 : 4));
    Promise.resolve(isIp(host) ? [host] : resolve(host, other ? 0 : family)).then((addresses) => {
      untried = alternate(addresses);
      if (!signal.aborted) tryNext();
    }).catch(giveUp);
  });
}
