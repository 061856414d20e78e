// What each kind of leak is called, and what to do about it.

import { declaredPathOf } from "../../calls/declared-names.js";
import type { Channel } from "../../models/model.js";
import type { Context } from "../../program/context.js";
import { dottedName, isCall, quoted } from "../../syntax/syntax.js";
import type { Leak } from "../summaries/scopes.js";

const RETURN_REMEDY = "Return only what you compute from it, wrap it in a new Secret, or mark it with `declassify`.";
const KEEP_REMEDY = "Keep a new Secret or RTSecret instead, or mark it with `declassify`.";
const HOLDER_REMEDY = "Log only the parts that you need, such as an error's `code` or a response's `status`.";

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

/** The function of an unknown call, as it is written or else as it is declared. */
export function calleeNameOf(cx: Context, { effect: { callee } }: Leak): string | undefined {
  const { name, target } = callee ?? {};
  return (name && dottedName(cx.K, name)) ?? (target?.declaration && declaredPathOf(cx, target.declaration));
}

/** What `trust` would have to name. */
export function trustNameOf(cx: Context, leak: Leak): string | undefined {
  const target = leak.effect.callee?.target;
  const declared = target?.declaration && declaredPathOf(cx, target.declaration);
  return target && (target.packages[0] ?? (declared === "" ? undefined : declared) ?? calleeNameOf(cx, leak));
}

export function describe(cx: Context, leak: Leak): [what: string, remedy: string] {
  const { how, effect, site, isHeld } = leak;
  const root = effect.target?.root;
  switch (how) {
    case "return":
      return ["is returned", RETURN_REMEDY];
    case "yield":
      return ["is yielded", RETURN_REMEDY];
    case "throw":
      return ["is thrown", "Leave it out of the error."];
    case "reject":
      return ["is in the error that a promise rejects with", "Leave it out of the error."];
    case "store": {
      const place = typeof root === "object" ? `\`${root.name}\`` : root === "this" ? "`this`" : "an object";
      return [`is stored in ${place}, which outlives the scope`, KEEP_REMEDY];
    }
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
      const logger = isCall(cx.K, site.origin) ? quoted(cx.K, site.origin.expression, "a logger") : "a logger";
      const isHandedOver = leak.trail.every(({ note }) => !note.includes("keeps it in"));
      return [
        `is written to ${logger}`,
        isHeld && !isHandedOver
          ? HOLDER_REMEDY
          : "Log the wrapper, which prints a mask, or mark a safe part with `declassify`.",
      ];
    }
    case "send": {
      const [what, remedy] = CHANNELS[effect.channel ?? "response"];
      return [what, `${remedy}, or mark it with \`declassify\`.`];
    }
    case "unknown": {
      const [name, trustName] = [calleeNameOf(cx, leak), trustNameOf(cx, leak)];
      const remedy = trustName
        ? `If it is safe there, add "${trustName}" to "trust" or mark it with \`declassify\`.`
        : "If it is safe there, mark it with `declassify`.";
      return [`is given to ${name ? `\`${name}\`` : "a function"}, which secretally knows nothing about`, remedy];
    }
  }
}
