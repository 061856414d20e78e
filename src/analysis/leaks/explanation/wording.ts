// What each kind of leak is called, and what to do about it.

import { openingAt } from "../../calls/openings.js";
import { declaredPathOf } from "../../calls/declared-names.js";
import type { Channel } from "../../models/model.js";
import type { Context } from "../../program/context.js";
import { dottedName, is, isCall, quoted } from "../../syntax/syntax.js";
import { hopsOf, type Hop, type Verb } from "../heap/trails.js";
import type { Doubt } from "../heap/values.js";
import type { Leak, Sink } from "../interpreter/effects.js";

const RETURN_REMEDY = "Return only what you compute from it, wrap it in a new Secret, or mark it with `declassify`.";
const KEEP_REMEDY = "Keep a new Secret or RTSecret instead, or mark it with `declassify`.";
const HOLDER_REMEDY = "Log only the parts that you need, such as an error's `code` or a response's `status`.";
const WRAPPER_REMEDY = "Log the wrapper, which prints a mask, or mark a safe part with `declassify`.";

const CHANNELS: Record<Channel, [what: string, remedy: string]> = {
  command: [
    "is put on a command line, which other users of the machine can read",
    "Pass it in the child's `env` or on its stdin",
  ],
  environment: [
    "is put into `process.env`, which every child process and every dump gets",
    "Pass it in one child's `env`",
  ],
  file: ["is written to a file, which others may be able to read", "Pass `mode: 0o600`"],
  response: ["is sent in an HTTP response", "Send only what the client may see"],
  telemetry: ["is sent to telemetry", "Record only what you compute from it"],
  key: ["is part of a key in a remote store, which anyone who lists the keys can read", "Use a hash of it as the key"],
  browser: ["is kept in the browser's storage, which every script of the site can read", "Keep it on the server"],
};

/** `%` stands for the function or the variable that does it. */
const NOTES: Record<Verb, [note: string, unnamed?: string]> = {
  exposed: ["The secret is exposed here."],
  "handed over": ["The secret is handed over here."],
  wrapped: ["It is wrapped here, and also stays where it was."],
  assigned: ["% takes it here."],
  stored: ["It is stored here."],
  "stored by": ["% stores it."],
  concatenated: ["It becomes part of this string."],
  copied: ["% makes a copy of it."],
  "handed back": ["% hands it back."],
  passed: ["It is passed to % here.", "a function"],
  "came out": ["It comes out of % here.", "a function"],
  "kept in result": ["% keeps it in its result."],
  "kept in errors": ["% keeps it in its errors."],
};

export function noteFor({ K }: Context, { verb, by }: Hop): string {
  const [note, unnamed = "This call"] = NOTES[verb];
  return note.replace("%", () => (typeof by === "string" ? `\`${by}\`` : quoted(K, by, unnamed)));
}

/** Why the analysis cannot tell. */
export function describeDoubt({ K }: Context, { reason, node }: Doubt): string {
  if (reason === "unlisted")
    return `it went through ${quoted(K, node, "a standard function")}, which may or may not pass it on`;
  if (reason === "client") return `it was given to ${quoted(K, node, "a client")}, which has no model and may keep it`;
  if (reason === "picked") return "it is one of an object's properties, and which of them is read is not known";
  return "it was written to an object under a key that is not known, so any property of that object may be it";
}

/** The function of an unknown call, as it is written or else as it is declared. */
export function calleeNameOf(cx: Context, callee: Sink["callee"]): string | undefined {
  const { name, target } = callee ?? {};
  return (name && dottedName(cx.K, name)) ?? (target?.declaration && declaredPathOf(cx, target.declaration));
}

/** What `trust` would have to name. */
export function trustNameOf(cx: Context, callee: Sink["callee"]): string | undefined {
  const target = callee?.target;
  const declared = target?.declaration && declaredPathOf(cx, target.declaration);
  return target && (target.packages[0] ?? (declared === "" ? undefined : declared) ?? calleeNameOf(cx, callee));
}

function describeUnknownCall(cx: Context, callee: Sink["callee"]): [what: string, remedy: string] {
  const [name, trustName] = [calleeNameOf(cx, callee), trustNameOf(cx, callee)];
  const remedy = trustName
    ? `If it is safe there, add "${trustName}" to "trust" or mark it with \`declassify\`.`
    : "If it is safe there, mark it with `declassify`.";
  return [`is given to ${name ? `\`${name}\`` : "a function"}, which secretally knows nothing about`, remedy];
}

export function describe(cx: Context, { sink, site, taint }: Leak): [what: string, remedy: string] {
  const { K } = cx;
  switch (sink.how) {
    case "return":
      return [is(site.origin, K.YieldExpression) ? "is yielded" : "is returned", RETURN_REMEDY];
    case "throw":
      return ["is thrown", "Leave it out of the error."];
    case "reject":
      return ["is in the error that a promise rejects with", "Leave it out of the error."];
    case "store":
      return [
        `is stored in ${sink.detail ? `\`${sink.detail}\`` : "an object"}, which outlives the scope`,
        KEEP_REMEDY,
      ];
    case "defer":
      return [
        "is held by a callback that runs after the scope has ended",
        "Expose an RTSecret inside the callback instead.",
      ];
    case "floating":
      return ["is held by a promise that is neither awaited nor returned", "Await that promise, or return it."];
    case "unmodelled":
      return ["is used in syntax that secretally cannot follow", "Rewrite it without that syntax."];
    case "log": {
      const logger =
        isCall(K, site.origin) && !openingAt(cx, site.origin)
          ? quoted(K, site.origin.expression, "a logger")
          : "a logger";
      const isKept = hopsOf(taint.trail).some(({ verb }) => verb === "kept in result" || verb === "kept in errors");
      return [`is written to ${logger}`, isKept ? HOLDER_REMEDY : WRAPPER_REMEDY];
    }
    case "send": {
      const [what, remedy] = CHANNELS[sink.channel ?? "response"];
      return [what, `${remedy}, or mark it with \`declassify\`.`];
    }
    case "unknown":
      return describeUnknownCall(cx, sink.callee);
    case "lost":
      return [
        "is not followed past this call",
        `${sink.detail ?? ""} Give it less, or add it to "trust" if the value is safe there.`,
      ];
  }
}
