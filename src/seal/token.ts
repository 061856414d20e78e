// The sealed form: a compact JWE. docs/sealing.md describes it.

import { UnsealError } from "../runtime/errors.js";
import { fromBase64url, toBase64url } from "./base64url.js";
import { CONTENT_TYPES, type ContentType } from "./plaintext.js";

export interface Header {
  readonly cty: ContentType;
  /** The exposures that were left. */
  readonly mec: number | "unlimited";
}

export const MAX_TOKEN_LENGTH = 4 * 1024 * 1024;

const FIXED_HEADER = { alg: "dir", enc: "A256GCM", v: 1 } as const;

/** A header, no encrypted key, a 96-bit nonce, the ciphertext and a 128-bit tag. */
const SHAPE = /^([\w-]+)\.\.[\w-]{16}\.([\w-]*)\.([\w-]{22})$/;

/** Base64 has spare bits in its last character. They must be zero, so that a token has one spelling. */
function isCanonical(part: string): boolean {
  const allowed = [/^/, /(?!)/, /[AQgw]/, /[AEIMQUYcgkosw048]/][part.length % 4];
  return !!allowed?.test(part.slice(-1));
}

export function writeHeader(header: Header): string {
  return toBase64url(new TextEncoder().encode(JSON.stringify({ ...FIXED_HEADER, ...header })));
}

function parseHeader(encoded: string): Record<string, unknown> {
  try {
    return Object(JSON.parse(new TextDecoder().decode(fromBase64url(encoded)))) as Record<string, unknown>;
  } catch {
    throw new UnsealError("malformed", "The token's header is not JSON.");
  }
}

/** Checks a token's shape and gives its header, which nothing has authenticated yet. */
export function readHeader(token: unknown): Header {
  if (typeof token !== "string") throw new UnsealError("malformed", "The token is not a string.");
  if (token.length > MAX_TOKEN_LENGTH) throw new UnsealError("malformed", "The token is larger than 4 MiB.");
  const parts = SHAPE.exec(token)?.slice(1);
  if (!parts?.every(isCanonical)) {
    const hint = /^(?:RT)?Secret</.test(token)
      ? " It is a secret's printed mask: store what seal() returns."
      : token === token.trim()
        ? ""
        : " It has white space around it.";
    throw new UnsealError("malformed", `The token is not a sealed secret.${hint}`);
  }
  const { alg, enc, v, cty, mec, ...others } = parseHeader(parts[0] ?? "");
  if (alg !== FIXED_HEADER.alg || enc !== FIXED_HEADER.enc || "zip" in others || "crit" in others) {
    throw new UnsealError("malformed", "The token does not use dir and A256GCM alone.");
  }
  if (v !== FIXED_HEADER.v)
    throw new UnsealError("malformed", "The token's format version is unknown to this release.");
  const contentType = CONTENT_TYPES.find((known) => known === cty);
  const isCount = typeof mec === "number" && Number.isSafeInteger(mec) && mec >= 0;
  if (!contentType || !(isCount || mec === "unlimited"))
    throw new UnsealError("malformed", "The token's header lacks a valid cty or mec.");
  return { cty: contentType, mec };
}
