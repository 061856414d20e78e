// Puts the values in the place of their stand-ins in one request, whatever its protocol.

import { SecretError } from "../../runtime/errors.js";
import { attempt } from "../attempt.js";
import { encoder } from "../bytes.js";
import { formatOrigin, isAmong, type Origin } from "../network/origins.js";
import type { StandIn, StandIns } from "./stand-ins.js";

/** The other end of a connection. */
export interface Peer {
  /** What it is known to be. */
  readonly origins: readonly Origin[];
  /** What a warning calls it. */
  readonly label: string;
  /** Why it is not known, if it is not. */
  readonly doubt?: string;
}

/** The parts of a request that a value may go into. */
export interface Head {
  /** The path and the query. */
  readonly target: string;
  readonly values: readonly string[];
}

const BASIC = /^(\s*basic +)([A-Za-z\d+/]+=*)\s*$/i;
const FITS_HEADER = /^[\t -~\x80-\xff]*$/;

/** Basic credentials, with a character for each byte. */
export function credentialsIn(value: string): string | undefined {
  const encoded = BASIC.exec(value)?.[2];
  return encoded && attempt(() => atob(encoded))?.value;
}

function refusal({ subject }: StandIn, reason: string): SecretError {
  return new SecretError(`${subject} cannot take the place of its stand-in: ${reason}. Nothing was sent.`);
}

const SPELLINGS = {
  header(value: string, standIn: StandIn): string {
    if (FITS_HEADER.test(value)) return value;
    throw refusal(standIn, "its value has a line break or another character that cannot stand in a header");
  },
  basic: (value: string): string => Array.from(encoder.encode(value), (byte) => String.fromCharCode(byte)).join(""),
  url(value: string, standIn: StandIn): string {
    const encoded = attempt(() => encodeURIComponent(value));
    if (encoded) return encoded.value;
    throw refusal(standIn, "its value has half a character, which cannot stand in a URL");
  },
};

type Place = keyof typeof SPELLINGS;

/** One stand-in in one part of a head: the target if `index` is -1. */
interface Use {
  readonly standIn: StandIn;
  readonly index: number;
  readonly place: Place;
  /** The ways in which the stand-in may be written there. */
  readonly texts: readonly string[];
}

function usesIn(standIns: StandIns, part: string, index: number, place: Place): Use[] {
  return standIns.in(part).map((standIn) => {
    const { prefix, token } = standIn;
    const prefixes = place === "url" ? [encodeURIComponent(prefix), prefix] : [prefix];
    return { standIn, index, place, texts: prefixes.map((written) => written + token) };
  });
}

export function isHostOf({ origins }: StandIn, peer: Peer): boolean {
  return peer.origins.some((origin) => isAmong(origin, origins));
}

/** Why the value does not go in, if it does not. */
function objectionTo({ standIn, place, texts }: Use, part: string, peer: Peer): string | undefined {
  if (!isHostOf(standIn, peer)) {
    return peer.doubt ?? `its hosts are ${standIn.origins.map(formatOrigin).join(", ")}`;
  }
  if (place === "url" && !standIn.inUrl) return "it is in the URL, which needs the option inUrl";
  return texts.some((text) => part.includes(text)) ? undefined : "the client has changed its prefix";
}

function allowedUses(standIns: StandIns, { target, values }: Head, findPeer: () => Peer): Use[] {
  const allowed: Use[] = [];
  const look = (part: string | undefined, index: number, place: Place): void => {
    for (const use of part ? usesIn(standIns, part, index, place) : []) {
      const peer = findPeer();
      const objection = objectionTo(use, part as string, peer);
      if (objection === undefined) allowed.push(use);
      else warnOf(standIns, use.standIn, peer, objection);
    }
  };
  look(target, -1, "url");
  values.forEach((value, index) => {
    const credentials = credentialsIn(value);
    look(credentials, index, "basic");
    if (allowed.at(-1)?.index !== index) look(value, index, "header");
  });
  return allowed;
}

function warnOf({ warnings, redactor }: StandIns, { secretId, subject }: StandIn, peer: Peer, objection: string): void {
  const message = `${subject} was not sent to ${peer.label}, which got its stand-in: ${objection}.`;
  warnings.once(`${secretId} ${peer.label}`, () => redactor.redact(message));
}

function expose(standIn: StandIn): string {
  const value = standIn.secret.exposeSecret((exposed) => exposed);
  if (typeof value !== "string") throw refusal(standIn, "its value is not a string");
  return value;
}

/** One exposure. Throws if the request must fail. */
export function headerValueOf(standIn: StandIn): string {
  return SPELLINGS.header(expose(standIn), standIn);
}

/** One exposure of each secret, and none unless all have one left. */
function valuesOf(uses: readonly Use[]): Map<object, string> {
  const values = new Map<object, string>();
  for (const { standIn } of uses) standIn.secret.claim(1);
  for (const { standIn } of uses) if (!values.has(standIn.secret)) values.set(standIn.secret, expose(standIn));
  return values;
}

function put(part: string, { standIn, place, texts }: Use, value: string): string {
  const spelled = SPELLINGS[place](value, standIn);
  const replace = (within: string): string => texts.reduce((rest, text) => rest.split(text).join(spelled), within);
  if (place !== "basic") return replace(part);
  return part.replace(BASIC, (_, scheme: string, encoded: string) => scheme + btoa(replace(atob(encoded))));
}

/** The head as it is to be sent, or nothing if it stays as it is. Throws if the request must fail. */
export function swap(standIns: StandIns, head: Head, findPeer: () => Peer): Head | undefined {
  const uses = allowedUses(standIns, head, findPeer);
  if (!uses.length) return undefined;
  const secrets = valuesOf(uses);
  let { target } = head;
  const values = [...head.values];
  for (const use of uses) {
    const value = secrets.get(use.standIn.secret) as string;
    if (use.index < 0) target = put(target, use, value);
    else values[use.index] = put(values[use.index] as string, use, value);
  }
  return { target, values };
}
