// The certificate of a TLS connection's other end.

import type { PeerCertificate, TLSSocket } from "node:tls";
import { builtIn } from "../output/host.js";

/** The tag of the peer's certificate among the members of OpenSSL's record of a session. */
const PEER = 0xa3;

/** Where the content of the DER element at `at` starts and ends. */
function contentAt(der: Buffer, at: number): [start: number, end: number] {
  const first = der.readUInt8(at + 1);
  const digits = first < 0x80 ? 0 : first - 0x80;
  const start = at + 2 + digits;
  return [start, start + (digits ? der.readUIntBE(at + 2, digits) : first)];
}

function certificateIn(session: Buffer): PeerCertificate | undefined {
  for (let [at] = contentAt(session, 0); at < session.length; at = contentAt(session, at)[1]) {
    if (session[at] !== PEER) continue;
    const der = session.subarray(...contentAt(session, at));
    return new (builtIn("crypto").X509Certificate)(der).toLegacyObject();
  }
  return undefined;
}

/**
 * A resumed session shows no certificate, and Node takes its name on trust. The record of the session has the one that
 * its first connection showed.
 */
export function certificateOf(socket: TLSSocket): PeerCertificate | undefined {
  const shown = socket.getPeerCertificate() as Partial<PeerCertificate> | null;
  if (shown?.raw) return shown as PeerCertificate;
  // From Node 22 on, the socket's own method puts more around it.
  const session = (Reflect.get(socket, "_handle") as Pick<TLSSocket, "getSession">).getSession();
  return session && certificateIn(session);
}

/** The client's own check may have been turned off, or may have been for a name from the `Host` header. */
export function isValidFor(certificate: PeerCertificate, host: string): boolean {
  const x509 = new (builtIn("crypto").X509Certificate)(certificate.raw);
  return (builtIn("net").isIP(host) ? x509.checkIP(host) : x509.checkHost(host)) !== undefined;
}
