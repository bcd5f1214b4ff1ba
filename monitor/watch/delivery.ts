/** What the ways of delivering a message share. No failure names the receiver, which is a secret. */
import { codeOf, SpiderError } from "../../core/model/errors.ts";

/** The receiver has refused the message for good: sending it again would not help. */
export class RefusedError extends SpiderError {}

/** An abort waits this long for the answer: a message that has arrived must not be sent again after a restart. */
const GRACE_MS = 3_000;

/** By the error's code, since its message may name the host. The first that matches counts. */
const CERTIFICATE_FAULTS: [RegExp, string][] = [
  [/EXPIRED|NOT_YET_VALID/, "has expired or is not valid yet; renew it, or set this machine's clock"],
  [/ALTNAME|HOSTNAME/, "is for another host; put a name that it lists into the URL"],
  [
    /SELF_SIGNED|ISSUER|UNABLE_TO_VERIFY|UNTRUSTED/,
    "is not signed by a known authority; name the authority's PEM file in SSL_CERT_FILE",
  ],
  [/CERT|INVALID_CA|INVALID_PURPOSE/, "is not valid; have a new one issued"],
];

/** Returns what is wrong with a certificate, by the code of a failed handshake; undefined when that has another cause. */
export function certificateFault(code = ""): string | undefined {
  return CERTIFICATE_FAULTS.find(([codes]) => codes.test(code))?.[1];
}

/** Runs `send` for at most `seconds`. Rejects with a `SpiderError` that says what happened to `what`, such as "the webhook". */
export async function deliverWithin<T>(
  send: (signal: AbortSignal) => Promise<T>,
  { what, seconds, signal }: { what: string; seconds: number; signal?: AbortSignal },
): Promise<T> {
  const stop = new AbortController();
  const stopAfter = (ms: number, failure: string): ReturnType<typeof setTimeout> =>
    setTimeout(() => stop.abort(new SpiderError(`${what} ${failure}`)), ms);
  const timers = [stopAfter(seconds * 1000, `did not answer within ${seconds} s`)];
  const onAbort = (): void => void timers.push(stopAfter(GRACE_MS, "was interrupted"));
  if (signal?.aborted) onAbort();
  signal?.addEventListener("abort", onAbort);
  try {
    return await send(stop.signal);
  } catch (error) {
    stop.signal.throwIfAborted();
    if (error instanceof SpiderError) throw error;
    throw new SpiderError(`${what} cannot be reached (${codeOf(error) ?? "no connection"})`);
  } finally {
    timers.forEach(clearTimeout);
    signal?.removeEventListener("abort", onAbort);
  }
}
