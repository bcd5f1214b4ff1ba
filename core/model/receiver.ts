/** Who can be sent an alert: a webhook, or a mailbox as `mailto:ADDRESS`. */

/** Nothing that a header or an SMTP command could take for more than one address. */
const MAILBOX = /^[\p{L}\p{N}!#$%&'*+/=?^_`{|}~.-]{1,64}@[\p{L}\p{N}][\p{L}\p{N}.-]{0,254}$/u;

/** Returns the bare mail address in `text`, which may start with `mailto:`; undefined when it is none. */
export function mailboxOf(text: string): string | undefined {
  const address = text.replace(/^mailto:/i, "");
  return MAILBOX.test(address) ? address : undefined;
}

/** Returns a receiver in its one spelling, or undefined when `text` is none. */
export function normaliseReceiver(text: string): string | undefined {
  if (/^https?:\/\//i.test(text)) return URL.canParse(text) ? new URL(text).href : undefined;
  const mailbox = mailboxOf(text);
  return mailbox && `mailto:${mailbox.toLowerCase()}`;
}
