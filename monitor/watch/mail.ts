/** Sends a message by mail, through a server that takes it on. */
import MailComposer from "nodemailer/lib/mail-composer";
import SMTPConnection from "nodemailer/lib/smtp-connection";
import PQueue from "p-queue";
import { addressKind, isIp, normaliseIp } from "../../core/model/address.ts";
import { SpiderError } from "../../core/model/errors.ts";
import { trustedAuthorities } from "../../core/net/authorities.ts";
import { dial } from "../../core/net/dial.ts";
import { shorten } from "../../core/text/format.ts";
import { certificateFault, deliverWithin, RefusedError } from "./delivery.ts";

/** Servers take only a few connections from one client. */
const AT_ONCE = 4;

/** A mail that takes longer lets the next begin: a server may hang on one receiver. */
const TURN_MS = 2000;

/** Within the time for which a second `watch` leaves a message to the first. */
const SECONDS = 25;

const LONGEST_SUBJECT = 120;

type Failure = Error & { code?: string; command?: string; responseCode?: number };

/** By codes alone, since the server's words quote the receiver's address. */
function failureOf(
  { code, command = "", responseCode: status = 0, message }: Failure,
  problems: string[],
): SpiderError {
  if (code === "EAUTH" || status === 530) {
    return new SpiderError(`the mail server wants another login (${status || code})`);
  }
  if (command === "STARTTLS") {
    return new SpiderError("the mail server offers no STARTTLS, and a login is not sent in the clear");
  }
  if (status > 0) {
    const isFinal = status >= 500 && /^(RCPT|DATA)/.test(command);
    return new (isFinal ? RefusedError : SpiderError)(
      `the mail server answered ${command || "the connection"} with ${status}`,
    );
  }
  // nodemailer puts its own code in the place of the handshake's.
  const fault = certificateFault(message.toUpperCase().replace(/[ -]/g, "_"));
  return new SpiderError(
    fault
      ? [`the mail server's certificate ${fault}`, ...problems].join("; ")
      : `the connection to the mail server failed (${code})`,
  );
}

export class Mailer {
  readonly #server: URL;
  readonly #from: string;
  readonly #queue = new PQueue({ concurrency: AT_ONCE, timeout: TURN_MS });

  /** `server` is `smtp://HOST`, which takes STARTTLS where it is offered, or `smtps://HOST`. Either may have a login. */
  constructor(server: URL, from: string) {
    [this.#server, this.#from] = [server, from];
  }

  async #transfer(to: string, text: string, signal: AbortSignal): Promise<void> {
    const [{ protocol, hostname, port, username, password }, from] = [this.#server, this.#from];
    const [host, secure] = [normaliseIp(hostname) ?? hostname, protocol === "smtps:"];
    const isLocal = host === "localhost" || addressKind(host) === "loopback";
    const mail = new MailComposer({
      from,
      to: { name: "", address: to },
      subject: shorten(text.split("\n", 1)[0]!.replace(/ \(.*?\)/g, ""), LONGEST_SUBJECT),
      text: `${text}\n`,
      // So that no note of absence comes back.
      headers: { "Auto-Submitted": "auto-generated" },
    });
    const content = await mail.compile().build();
    const { certificates: ca, problems } = trustedAuthorities();
    const socket = await dial({ host, port: Number(port || (secure ? 465 : username ? 587 : 25)) }, {
      signal,
    });
    const smtp = new SMTPConnection({
      connection: socket,
      host,
      secure,
      requireTLS: !!username && !isLocal,
      // A machine's own server usually has a certificate that nobody has signed.
      ignoreTLS: isLocal && !username,
      tls: { ca, host, servername: isIp(host) ? undefined : host },
    });
    try {
      await new Promise<void>((resolve, reject) => {
        const then = (next: () => void) => (error?: Failure | null): void =>
          error ? reject(failureOf(error, problems)) : next();
        const send = (): void => smtp.send({ from, to: [to] }, content, then(resolve));
        const login = { user: decodeURIComponent(username), pass: decodeURIComponent(password) };
        signal.addEventListener("abort", () => reject(signal.reason));
        smtp.on("error", then(() => {})).on(
          "end",
          () => reject(new SpiderError("the mail server has closed the connection")),
        );
        smtp.connect(then(() => username ? smtp.login(login, then(send)) : send()));
      });
      smtp.quit();
    } finally {
      smtp.close();
      socket.destroy();
    }
  }

  /** Rejects with a `SpiderError` that names no address: with a `RefusedError` if another try is of no use. */
  async send(to: string, text: string, { signal }: { signal?: AbortSignal } = {}): Promise<void> {
    let sending: Promise<void> | undefined;
    await this.#queue.add(() =>
      sending = signal?.aborted
        ? Promise.reject(new SpiderError("the mail was not sent before the stop"))
        : deliverWithin((signal) => this.#transfer(to, text, signal), {
          what: "the mail server",
          seconds: SECONDS,
          signal,
        })
    ).catch(() => {});
    await sending;
  }
}
