/** What stands between a visit and a router: the network, a recording, or a folder of saved pages. */
import type { Deadline } from "./deadline.ts";

export interface Request {
  port: number;
  tls: boolean;
  method: "GET" | "POST";
  /** With its query. */
  path: string;
  headers?: Record<string, string>;
  body?: string;
  /** Sends the path as a line of its own instead of HTTP, or nothing if it is empty, as olsrd's plugins take it. */
  bare?: boolean;
  /** The most bytes that the body may have. */
  limit: number;
}

export interface Reply {
  status: number;
  /** Names are in lower case. */
  headers: Map<string, string>;
  /** Without chunking or compression. */
  body: Uint8Array;
  /** Whether less came than the reply promised. */
  truncated?: boolean;
}

/** Sends one request to one router. Rejects with a `NodeError`, or an `ExhaustedError` when the fault is ours. */
export type Transport = (request: Request, deadline: Deadline) => Promise<Reply>;

/** A visit's place in the pool. A connection may be open only while the place is held. */
export interface Place {
  /** Set for a host that did not answer last time. It waits aside from the start. */
  isDoubtful?: boolean;
  /** Lets the next visit have it, unless too many wait aside already. */
  stepAside(): void;
  /** Takes it back if one is free, and says whether it is held now. */
  tryTake(): boolean;
  /** Takes it back, ahead of the visits that have not begun. */
  take(): Promise<void>;
}

/** Gives the transport for one visit to a host. It tells `warn` of a long wait that is not the host's doing. */
export type Transports = (host: string, place?: Place, warn?: (message: string) => void) => Transport;
