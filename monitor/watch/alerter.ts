/** Sends one audience what is due. It holds no lock while it sends, and goes on from memory when the disk is full. */
import { SpiderError } from "../../core/model/errors.ts";
import { timestamp } from "../../core/model/types.ts";
import { afterFailure, type Agenda, agendaOf, type Alert, type Ledger, type Situation } from "../alerts.ts";
import { audiencesOf, readLedger, writeLedger } from "../history/ledger.ts";
import type { History } from "../history/mod.ts";
import { PATIENCE_MS } from "./tracker.ts";

export interface Audience {
  /** By this the history knows what it has been told. */
  id: string;
  /** Delivers one message. If it rejects, its alerts are given again after the next round. */
  send(alerts: Alert[]): Promise<void>;
}

/** A `watch` that has begun to send, and not finished within this time, has been killed. */
const SENDING_MS = 30_000;

export class Alerter {
  /** Why the last message could not be sent. */
  failure?: unknown;
  readonly #history: History;
  readonly #audience: Audience;
  #ledger: Ledger;
  #isSaved = false;
  /** Whether the history lacks something that was sent. */
  #isAhead = false;
  #busy?: Promise<void>;

  /** What began before `start` is no news, unless the history knows the audience. */
  constructor(history: History, audience: Audience, start: number) {
    [this.#history, this.#audience] = [history, audience];
    this.#ledger = history.read((db) => readLedger(db, audience.id)) ??
      { start: timestamp(start), sent: new Map() };
  }

  /** When watching began for this audience. */
  get start(): number {
    return Date.parse(this.#ledger.start);
  }

  /** Whether nothing is under way, and nothing has been told that could still end. */
  get isDone(): boolean {
    return !this.#busy && this.#ledger.sent.size === 0;
  }

  /** Resolves when no message is under way. */
  get idle(): Promise<void> {
    return this.#busy ?? Promise.resolve();
  }

  /** Stores the ledger that `change` makes of the stored one, which a second `watch` may have written. */
  async #update(change: (ledger: Ledger) => Ledger): Promise<void> {
    const { id } = this.#audience;
    let changed: Ledger | undefined;
    try {
      await this.#history.write((db) => {
        const stored = this.#isAhead || !audiencesOf(db).includes(id) ? undefined : readLedger(db, id);
        writeLedger(db, id, changed = change(stored ?? this.#ledger));
      }, { patience: PATIENCE_MS });
      [this.#isSaved, this.#isAhead] = [true, false];
    } catch (error) {
      if (!(error instanceof SpiderError)) throw error;
      [this.#isSaved, this.#isAhead] = [false, true];
    }
    this.#ledger = changed ?? change(this.#ledger);
  }

  async #send(situation: () => Situation): Promise<void> {
    let agenda: Agenda | undefined;
    await this.#update((ledger) => {
      const now = situation();
      const isTaken = ledger.sending !== undefined &&
        Math.abs(now.now - Date.parse(ledger.sending)) < SENDING_MS;
      agenda = isTaken ? undefined : agendaOf({ ...ledger, sending: undefined }, now);
      return !agenda
        ? ledger
        : agenda.alerts.length > 0
        ? { ...ledger, start: agenda.ledger.start, sending: timestamp(now.now) }
        : agenda.ledger;
    });
    this.failure = agenda?.alerts.length ? this.failure : undefined;
    if (!agenda?.alerts.length) return;
    const { alerts, ledger: sent } = agenda;
    this.failure = await this.#audience.send(alerts).then(() => undefined, (error) => error);
    await this.#update((ledger) => this.failure ? afterFailure(ledger, alerts) : sent);
  }

  /** Begins to send what is due, unless a message is under way. Returns when more will be due. */
  tell(situation: () => Situation): number {
    const { alerts, ledger, next } = agendaOf(this.#ledger, situation());
    const isDue = alerts.length > 0 || !this.#isSaved || ledger.start !== this.#ledger.start ||
      String([...ledger.sent.keys()]) !== String([...this.#ledger.sent.keys()]);
    if (isDue) {
      this.#busy ??= this.#send(situation)
        .catch((error) => void (this.failure = error))
        .finally(() => this.#busy = undefined);
    } else this.failure = undefined;
    return next;
  }
}
