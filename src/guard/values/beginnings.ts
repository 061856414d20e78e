// How much of a value's beginning is no secret. Other texts start so too, and a write may end just there.

import { MARGIN } from "../scan/fingerprints.js";
import { credentialsIn, parseJson } from "./credentials.js";
import { derHeaderLength } from "./der.js";
import { isRandom } from "./looks.js";

const ARMOUR = /^\s*-----BEGIN [A-Z\d ]+-----\s*(?:[\w-]+: .*\s+)*/;
const OPENSSH_HEADER = /^b3BlbnNzaC1rZXktdjE\S{0,51}\s*\S{0,16}/;
/** JSON up to its first value, not counting one that says what kind of record it is. */
const FIRST_NAME = /^(?:[\s[{,]*"(?:type|kind)"\s*:\s*"[^"]*")?(?:[\s[{,]*"[^"]*"\s*:)*[\s[{]*"?/;
const ORIGIN = /^[a-z][\w+.:-]*:\/\/[^/?#\s]*/i;
/** Up to the signature of a JSON Web Token. */
const CLAIMS = /^eyJ[\w-]+\.[\w-]*\./;
/** Such as `sk_live_`, `Bearer ` or `sk-ant-api03-`. */
const LABELS = /^(?:(?:[A-Z]?[a-z]{1,12}|[A-Z]{1,12})\d{0,2}[ _.:=-]+){1,4}/;
const WORD = /^[A-Z]?[a-z]{1,13}(?![a-z])[ _-]?/;

/** The most credentials within one another that are followed, as a password in a URL in JSON in JSON. */
const DEEPEST = 3;

function ofKey(text: string): number | undefined {
  const digits = /^M[A-Za-z\d+/\s]{19,200}/.exec(text)?.[0].replace(/\s/g, "");
  if (!digits) return OPENSSH_HEADER.exec(text)?.[0].length;
  const bytes = Uint8Array.from(atob(digits.slice(0, digits.length & ~3)), (character) => character.charCodeAt(0));
  const length = derHeaderLength(bytes);
  bytes.fill(0);
  return length ? Math.ceil((length * 4) / 3) : undefined;
}

function ofArmour(text: string): number | undefined {
  const armour = ARMOUR.exec(text)?.[0].length;
  return armour && armour + (ofKey(text.slice(armour)) ?? 0);
}

/** Where a credential starts in a text. The same letters may stand earlier, as in `postgres://postgres:postgres@`. */
function placeOf(credential: string, text: string): number {
  const forms = [`:${credential}@`, ...['"', "=", "'", "{", ":", " ", "/"].map((before) => before + credential)];
  return (forms.map((form) => text.indexOf(form)).find((index) => index >= 0) ?? Infinity) + 1;
}

/** Up to the first credential, and through that one's own harmless beginning. */
function beforeCredential(text: string, depth: number): number | undefined {
  if (depth > DEEPEST) return undefined;
  const isJson = parseJson(text) !== undefined;
  const spell = (part: string): string => (isJson ? JSON.stringify(part).slice(1, -1) : part);
  let first = { at: Infinity, credential: "" };
  for (const credential of credentialsIn(text)) {
    const at = placeOf(spell(credential), text);
    if (at < first.at) first = { at, credential };
  }
  const { at, credential } = first;
  if (credential) return at + spell(credential.slice(0, harmlessLength(credential, depth + 1))).length;
  return isJson ? FIRST_NAME.exec(text)?.[0].length : undefined;
}

/** Up to the first long token in the path or the query, or else to their last part. */
function ofUrl(text: string): number | undefined {
  const origin = ORIGIN.exec(text)?.[0].length;
  if (origin === undefined) return undefined;
  const parts = [...text.slice(origin).matchAll(/[^/?&=#:\s]+/g)];
  const token = parts.find(([part]) => part.length >= 16 && isRandom(part)) ?? parts.at(-1);
  // A host that stands alone may be the secret itself.
  return token
    ? origin + token.index + ofWord(token[0])
    : text.indexOf("//") + 2 + ofWord(text.slice(text.indexOf("//") + 2));
}

function ofLabels(text: string): number | undefined {
  const labels = LABELS.exec(text)?.[0].length;
  if (labels === undefined) return undefined;
  const rest = text.slice(labels);
  const known = ofUrl(rest) ?? CLAIMS.exec(rest)?.[0].length;
  return known !== undefined || isRandom(rest.split(/\s/, 1)[0] ?? "") ? labels + (known ?? 0) : undefined;
}

/** A word that a password starts with is a part of the secret, so one more byte is enough to tell. */
function ofWord(text: string): number {
  return Math.max(0, (WORD.exec(text)?.[0].length ?? 0) + 1 - MARGIN);
}

/** In characters. */
export function harmlessLength(text: string, depth = 0): number {
  return (
    ofArmour(text) ??
    ofKey(text) ??
    CLAIMS.exec(text)?.[0].length ??
    beforeCredential(text, depth) ??
    ofUrl(text) ??
    ofLabels(text) ??
    ofWord(text)
  );
}
