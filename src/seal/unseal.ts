/*! secretally */

import type { StandardSchemaV1 } from "@standard-schema/spec";
import type { Reified } from "../numerals/numeral.js";
import type { Bytes } from "../runtime/bytes.js";
import { UnsealError } from "../runtime/errors.js";
import { checkLimit } from "../runtime/limit.js";
import { RTSecret } from "../runtime/rt-secret.js";
import { Secret } from "../runtime/secret.js";
import { attach } from "../runtime/vault.js";
import { decrypt } from "./cipher.js";
import type { SealingKey } from "./key.js";
import { decode, type ContentType } from "./plaintext.js";
import { readHeader } from "./token.js";

type Expected = "string" | "bytes" | StandardSchemaV1;

type Unsealed<As extends Expected> = As extends StandardSchemaV1
  ? StandardSchemaV1.InferOutput<As>
  : As extends "bytes"
    ? Bytes
    : string;

const CONTENT_TYPE_OF = { string: "text/plain", bytes: "application/octet-stream" } as const;

/** A schema's issues and errors are dropped, because they tend to quote the value. */
async function validate(value: unknown, cty: ContentType, as: Expected): Promise<unknown> {
  if (typeof as === "string") {
    if (cty !== CONTENT_TYPE_OF[as])
      throw new UnsealError("invalid-value", `The token holds ${cty}, not ${CONTENT_TYPE_OF[as]}.`);
    return value;
  }
  let result: StandardSchemaV1.Result<unknown>;
  try {
    result = await as["~standard"].validate(value);
  } catch {
    throw new UnsealError("invalid-value", "The schema threw an error on the decrypted value.");
  }
  if (result.issues) throw new UnsealError("invalid-value", "The decrypted value does not match the schema.");
  return result.value;
}

async function open<Wrapped extends Pick<RTSecret<unknown>, "claim">>(
  sealed: string,
  key: SealingKey,
  as: Expected,
  limit: number,
  wrap: (value: unknown) => Wrapped,
): Promise<Wrapped> {
  const isKnown = typeof as === "string" ? Object.hasOwn(CONTENT_TYPE_OF, as) : "~standard" in Object(as);
  if (!isKnown) throw new TypeError(`Say what the token holds: "string", "bytes" or a Standard Schema.`);
  const { cty, mec } = readHeader(sealed);
  const wanted = limit === Infinity ? "unlimited" : limit;
  if (mec !== wanted)
    throw new UnsealError(
      "limit-mismatch",
      `The token was sealed with ${mec} exposures left, but the limit given is ${wanted}.`,
    );

  const bytes = await decrypt(sealed, key);
  let isKept = false;
  try {
    const secret = wrap(await validate(decode(bytes, cty), cty, as));
    // A schema may have made its output a view of the bytes, so they last as long as the value does.
    isKept = cty === CONTENT_TYPE_OF.bytes && limit > 0;
    if (isKept) attach(secret.claim(0).vault, bytes);
    return secret;
  } finally {
    if (!isKept) bytes.fill(0);
  }
}

/** Opens a token as a `Secret`. The limit must be the number of exposures that were left when it was sealed. */
export async function unseal<As extends Expected, MEC extends number>(
  sealed: string,
  key: SealingKey,
  as: As,
  limit?: Reified<MEC>,
): Promise<Secret<Unsealed<As>, MEC>> {
  return open(sealed, key, as, checkLimit(limit), (value) => Secret.new(value as Unsealed<As>, limit));
}

/** Opens a token as an `RTSecret`. The limit must be the number of exposures that were left, or `unlimited`. */
export async function unsealRuntime<As extends Expected, MEC extends number>(
  sealed: string,
  key: SealingKey,
  as: As,
  limit?: Reified<MEC>,
): Promise<RTSecret<Unsealed<As>, MEC>> {
  return open(sealed, key, as, checkLimit(limit, true), (value) => RTSecret.new(value as Unsealed<As>, limit));
}
