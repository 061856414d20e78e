// What is thrown and caught. Nothing is thrown out of an idiom.

import { idioms } from "../idiom.js";

export const errors = [
  ...idioms([], {
    "field of an error": `
      class $Refused extends Error {
        constructor(readonly user: $Value, readonly token: $Value) { super("refused"); }
      }
      function $check(token: $Value) { throw new $Refused($plain, token); }
      ---
      let $out = $plain;
      try { $check($in); } catch (error) { if (error instanceof $Refused) $out = error.«token¦user»; }`,
    "thrown object": `
      let $out = $plain;
      try { throw { code: $plain, input: $in }; } catch (error: any) { $out = error.«input¦code»; }`,
    "each try": `
      function $fail(detail: $Value) { throw { detail }; }
      ---
      let $closed = $plain;
      let $open = $plain;
      try { $fail($in); } catch (error: any) { $closed = error.detail; }
      try { $fail($plain); } catch (error: any) { $open = error.detail; }
      const $out = «$closed¦$open»;`,
    "filled on its way up": `
      function $annotated(token: $Value) {
        try { throw Object.assign(new Error("refused"), { code: $plain }); } catch (error: any) { error.token = token; throw error; }
      }
      ---
      let $out = $plain;
      try { $annotated($in); } catch (error: any) { $out = error.«token¦code»; }`,
    rejection: `
      async function $call(token: $Value): Promise<$Value> { throw { status: $plain, config: { token } }; }
      ---
      const $out = await $call($in).catch((error): $Value => error.«config.token¦status»);`,
    "error as a result": `
      function $attempt<T>(run: () => T): { ok: true; result: T } | { ok: false; error: any } {
        try { return { ok: true, result: run() }; } catch (error) { return { ok: false, error }; }
      }
      ---
      const $outcome = $attempt(() => { throw { code: $plain, input: $in }; });
      const $out: $Value = $outcome.ok ? $plain : $outcome.error.«input¦code»;`,
    "thrown through forEach": `
      let $out = $plain;
      try { [$in].forEach((input) => { throw { code: $plain, input }; }); } catch (error: any) { $out = error.«input¦code»; }`,
    finally: `
      function $settle(state: { last: $Value }, token: $Value) {
        try { return 1; } finally { state.last = token; }
      }
      ---
      const $state = { first: $plain, last: $plain };
      $settle($state, $in);
      const $out = $state.«last¦first»;`,
  }),
  ...idioms(["text"], {
    message: `
      function $check(token: string) { throw new RangeError("bad token " + token«¦.length»); }
      ---
      let $out = "";
      try { $check($in); } catch (error) { $out = (error as Error).message; }`,
    "message beside a field": `
      class $Refused extends Error {
        constructor(message: string, readonly token: string) { super(message); }
      }
      ---
      const $out = new $Refused(«$in, "none"¦"refused", $in»).message;`,
    stack: `
      const $error = new Error("bad token " + $in);
      const $out = $error.«stack!.split("\\n")[0]¦name»;`,
    cause: `
      const $error = new Error("sign-in failed", { cause: new Error($in) });
      const $out = «($error.cause as Error)¦$error».message;`,
    AggregateError: `
      const $failure = await Promise.any([Promise.reject(new Error($in))]).catch((error: AggregateError) => error);
      const $out: string = $failure«.errors[0]¦».message;`,
  }),
];
