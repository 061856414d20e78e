// The stand-ins of this thread, and where their texts stand in a request.

import { attempt } from "../attempt.js";
import { formatOrigin } from "../network/origins.js";
import { Warnings } from "../output/host.js";
import type { Redactor } from "../scan/redactor.js";
import type { StandInRequest } from "./arguments.js";

export interface StandIn extends StandInRequest {
  /** The text without its prefix. */
  readonly token: string;
  /** What a message calls its secret. */
  readonly subject: string;
  /** The same for all stand-ins of one secret. */
  readonly secretId: string;
}

/** Starts each token. It makes one quick to find, and tells whoever meets it in a log what it is. */
const MARK = "standin";
/** No encoding changes these, nor does a client that turns a text to small letters. */
const ALPHABET = "abcdefghijklmnopqrstuvwxyz234567";
const RANDOM_LENGTH = 25;
const TOKEN_LENGTH = MARK.length + RANDOM_LENGTH;
const BASIC = /basic /i;

function newToken(): string {
  const bytes = new Uint8Array(RANDOM_LENGTH);
  // Cloudflare Workers refuse this outside a request, and a token has only to be unique.
  const random = attempt(() => crypto.getRandomValues(bytes))?.value ?? bytes.map(() => Math.random() * 256);
  return MARK + Array.from(random, (byte) => ALPHABET.charAt(byte % ALPHABET.length)).join("");
}

/** Whether a head, or a part of one, is worth reading. */
export function mayHaveStandIn(text: string): boolean {
  return text.includes(MARK) || BASIC.test(text);
}

export class StandIns {
  readonly warnings = new Warnings("STAND_IN");
  readonly #byToken = new Map<string, StandIn>();
  readonly #bySecret = new WeakMap<object, Map<string, StandIn>>();

  constructor(readonly redactor: Redactor) {}

  /** The same request gives the same text, so a client that is made for each job costs no memory. */
  textFor(request: StandInRequest, subject: string): string {
    const { secret, origins, inUrl, prefix } = request;
    const made = this.#bySecret.get(secret) ?? new Map<string, StandIn>();
    const key = [inUrl, prefix, ...origins.map(formatOrigin)].join(" ");
    const token = newToken();
    const [first] = made.values();
    const standIn = made.get(key) ?? { ...request, token, subject, secretId: first?.secretId ?? token };
    this.#bySecret.set(secret, made.set(key, standIn));
    this.#byToken.set(standIn.token, standIn);
    return prefix + standIn.token;
  }

  /** The stand-in in a head, and the place of its token, if the head has that one alone, and no Basic credentials. */
  soleIn(head: string): { standIn: StandIn; at: number } | undefined {
    const at = head.indexOf(MARK);
    const standIn = this.#byToken.get(head.slice(at, at + TOKEN_LENGTH));
    return standIn && !head.includes(MARK, at + 1) && !BASIC.test(head) ? { standIn, at } : undefined;
  }

  /** Each stand-in whose token is in the text, once. */
  in(text: string): StandIn[] {
    const found: StandIn[] = [];
    for (let at = text.indexOf(MARK); at >= 0; at = text.indexOf(MARK, at + 1)) {
      const standIn = this.#byToken.get(text.slice(at, at + TOKEN_LENGTH));
      if (standIn && !found.includes(standIn)) found.push(standIn);
    }
    return found;
  }
}
