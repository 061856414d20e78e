/*! secretally */

import type { RTSecret } from "../runtime/rt-secret.js";
import { engineHas, sharedEngine } from "./engine.js";
import { exceptionsIn } from "./exits/arguments.js";
import { checkNames } from "./fields/names.js";
import { warn } from "./output/host.js";

const OLDER_COPY = "an older copy of secretally guards this process. Update it, or remove the duplicate.";

/**
 * Masks these secrets in the process's output, and in the errors that leave their scopes, from now on. It takes a
 * secret, or any nest of objects, arrays and maps with secrets in it, and returns it. It is no exposure.
 */
export function guard<T>(
  secrets: T,
  options?: {
    /** Masks them in files, HTTP responses, the bodies of HTTP requests and later worker threads too. */
    everywhere?: boolean;
    /** The hosts to which the body of a request may carry them. */
    except?: readonly string[];
  },
): T {
  const except = exceptionsIn(options);
  if (except && engineHas("guardEverywhere")) sharedEngine().guardEverywhere(secrets, except);
  else sharedEngine().guard(secrets);
  if (except && !engineHas("guardEverywhere")) warn("REFUSED", `The option everywhere does nothing, as ${OLDER_COPY}`);
  return secrets;
}

/**
 * Masks the value under each name that means a credential, such as `authorization` or `access_token`, in standard output
 * and error and in files that are opened for appending. It is for values that nobody has wrapped. `names` adds more.
 */
export function guardFields(names?: readonly string[]): void {
  const checked = checkNames(names);
  if (engineHas("guardFields")) sharedEngine().guardFields(checked);
  else warn("REFUSED", `guardFields does nothing, as ${OLDER_COPY}`);
}

/**
 * A random text to give to a client in place of the key. The value takes its place on the wire, in the headers of
 * requests to the hosts in `to` alone, and each such request is one exposure. It guards the secret too.
 */
export function standIn(
  secret: RTSecret<string>,
  to: string | readonly string[],
  options?: {
    /** Puts the value into the path and the query too. */
    inUrl?: boolean;
    /** Starts the text, for a client that checks a key's form. */
    prefix?: string;
  },
): string {
  if (!engineHas("standIn")) throw new Error(`standIn cannot work, as ${OLDER_COPY}`);
  return sharedEngine().standIn(secret, to, options);
}

/** The text, with one `*` for each byte of a guarded value. For transports that the guard does not see. */
export function redact(text: string): string;
/** A masked copy if the bytes hold a guarded value, and otherwise the same bytes. */
export function redact(bytes: Uint8Array): Uint8Array;
export function redact(input: string | Uint8Array): string | Uint8Array {
  return sharedEngine().redact(input);
}

/** A deep copy in which every guarded value is masked. */
export function scrub<T>(value: T): T {
  return sharedEngine().scrub(value) as T;
}

/** Lets through what `write` prints before it returns, for a program whose job is to print a token. */
export function unguarded<R>(write: () => R): R {
  return sharedEngine().unguarded(write);
}
