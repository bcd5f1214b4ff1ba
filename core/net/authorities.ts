/** The certificate authorities that a server outside the mesh, such as a webhook's, is verified by. */
import { X509Certificate } from "node:crypto";
import { readFileSync } from "node:fs";
import process from "node:process";
import tls from "node:tls";
import { causeOf } from "../model/errors.ts";

/** Each names a PEM file. No runtime reads all of them, and none reads any once it is given a list. */
const VARIABLES = ["SSL_CERT_FILE", "NODE_EXTRA_CA_CERTS", "DENO_CERT"];
/** Node 20 cannot ask the system. This is where Debian, Alpine and Arch keep its authorities. */
const SYSTEM_FILE = "/etc/ssl/certs/ca-certificates.crt";

const PEM = /-----BEGIN CERTIFICATE-----[^-]+-----END CERTIFICATE-----/g;

/** A damaged one in the list would end Deno with an error that cannot be caught. */
function isSound(certificate: string): boolean {
  try {
    return Boolean(new X509Certificate(certificate));
  } catch {
    return false;
  }
}

function certificatesIn(path: string): string[] {
  const found = readFileSync(path, "latin1").match(PEM)?.filter(isSound);
  if (!found?.length) throw new Error("it holds no certificate in PEM form");
  return found;
}

function ofSystem(): string[] {
  try {
    return tls.getCACertificates?.("system").filter(isSound) ?? certificatesIn(SYSTEM_FILE);
  } catch {
    // A container may have none.
    return [];
  }
}

/**
 * The public authorities, the system's, and those that the environment names. A file that cannot be used must not
 * stop what the others vouch for, so it is only named in `problems`.
 */
export function trustedAuthorities(): { certificates: string[]; problems: string[] } {
  const problems: string[] = [];
  const named = VARIABLES.flatMap((name) => {
    const path = process.env[name];
    try {
      return path ? certificatesIn(path) : [];
    } catch (error) {
      problems.push(`${name} names ${path}: ${causeOf(error)}`);
      return [];
    }
  });
  return { certificates: [...new Set([...tls.rootCertificates, ...ofSystem(), ...named])], problems };
}
