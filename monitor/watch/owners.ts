/** The alerts of the register's owners. There may be thousands, so only those whom an outage concerns are kept. */
import { type Register, rowOf } from "../../core/mesh/register.ts";
import { memoised } from "../../core/model/values.ts";
import { type Alert, ownersView, type Situation } from "../alerts.ts";
import { audienceId, OWNER, ownersTold } from "../history/ledger.ts";
import type { History } from "../history/mod.ts";
import type { Incident } from "../incidents/incident.ts";
import type { MeshWithPast } from "../past.ts";
import { Alerter } from "./alerter.ts";

export interface OwnersOptions {
  /** Milliseconds before an outage is told. */
  after: number;
  register(): Register;
  /** Delivers one message about the routers for which `isOwn` holds. If it rejects, that is given again after the next round. */
  send(receiver: string, alerts: Alert[], isOwn: (address: string) => boolean): Promise<void>;
}

type Options = OwnersOptions & { history: History; mesh(): MeshWithPast; start(): number };

export class Owners {
  readonly #options: Options;
  readonly #alerters = new Map<string, Alerter>();
  #register?: Register;
  /** For as long as the register and the incident stay as they are. */
  #receiversOf = (_: Incident): Set<string> => new Set();

  constructor(options: Options) {
    this.#options = options;
  }

  /** Resolves when no message is under way. */
  get idle(): Promise<unknown> {
    return Promise.all(Array.from(this.#alerters.values(), ({ idle }) => idle));
  }

  #receiversAt(address: string): string[] {
    const { byAddress } = this.#options.mesh();
    return rowOf({ register: this.#register, byAddress }, byAddress.get(address))?.notify ?? [];
  }

  #add(receiver: string): void {
    const { history, send, start } = this.#options;
    const isOwn = (address: string): boolean => this.#receiversAt(address).includes(receiver);
    const audience = {
      id: OWNER + audienceId(receiver),
      send(alerts: Alert[]): Promise<void> {
        // A router may have changed hands since its outage was told.
        const own = alerts.filter(({ incident }) => incident.routers.some(isOwn));
        return own.length > 0 ? send(receiver, own, isOwn) : Promise.resolve();
      },
    };
    if (!this.#alerters.has(receiver)) this.#alerters.set(receiver, new Alerter(history, audience, start()));
  }

  #take(register: Register): void {
    this.#register = register;
    this.#receiversOf = memoised(({ routers }: Incident) =>
      new Set(routers.flatMap((address) => this.#receiversAt(address)))
    );
    const told = new Set(this.#options.history.read(ownersTold));
    for (const receiver of told.size > 0 ? new Set(register.flatMap(({ notify = [] }) => notify)) : []) {
      if (told.has(OWNER + audienceId(receiver))) this.#add(receiver);
    }
  }

  /** Begins to send each owner what is due. Returns when more will be due. */
  tell(situation: () => Situation): number {
    const { after, register } = this.#options;
    if (register() !== this.#register) this.#take(register());
    const outages = situation().open.filter(({ incident }) => incident.kind === "outage");
    const concerned = new Set(outages.flatMap(({ incident }) => [...this.#receiversOf(incident)]));
    for (const receiver of concerned) this.#add(receiver);
    let due = Infinity;
    for (const [receiver, alerter] of this.#alerters) {
      const isOwn = (incident: Incident): boolean => this.#receiversOf(incident).has(receiver);
      if (alerter.isDone && !concerned.has(receiver)) this.#alerters.delete(receiver);
      else due = Math.min(due, alerter.tell(() => ownersView(situation(), { isOwn, after })));
    }
    return due;
  }
}
