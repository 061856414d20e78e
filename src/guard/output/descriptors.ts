// Guards what `node:fs` writes to descriptors 1 and 2, and to descriptors that were opened as their other names.

import { attempt } from "../attempt.js";
import { withoutDeprecations } from "../objects/deprecated.js";
import { isObject } from "../objects/read.js";
import type { Aliases, Standard } from "./aliases.js";
import { newChannels, type Channels } from "./channel.js";
import { callMasked, maskFile, maskPart, maskParts, type Masking } from "./fs-calls.js";
import type { Gate } from "./gate.js";
import { builtIn, type Method } from "./host.js";
import { tryToGuard, wrap } from "./patch.js";

/** Functions that write to their first argument. */
interface Calls {
  readonly owner: object;
  /** What a warning calls the owner, with a dot. */
  readonly prefix: string;
  readonly maskings: Record<string, Masking>;
}

export function guardCalls(
  { owner, prefix, maskings }: Calls,
  channels: Channels,
  gate: Gate,
  standardOf: (first: unknown) => Standard | undefined,
): void {
  for (const [name, mask] of Object.entries(maskings)) {
    const around = (original: Method): Method => {
      return function (...args) {
        const fd = gate.isOpen ? undefined : standardOf(args[0]);
        if (!fd || args[1] === channels[fd].passing) return original.apply(this, args);
        return callMasked(original, this, args, channels[fd], mask);
      };
    };
    wrap(owner, name, around, prefix);
  }
}

/** The object through which all of `node:fs` writes. Node's permission model refuses it. */
export function fsBinding(): object | undefined {
  // --pending-deprecation would warn the user of a call that is not theirs.
  const load = (): unknown =>
    withoutDeprecations(() => (Reflect.get(process, "binding") as Method).call(process, "fs"));
  const binding = attempt(load)?.value;
  return isObject(binding) && "writeBuffer" in binding && "writeString" in binding ? binding : undefined;
}

/** Guards Node's bindings, which also serve functions that were taken from `node:fs` earlier. Says whether it could. */
export function guardFsBinding(aliases: Aliases, channels: Channels, gate: Gate): boolean {
  const owner = fsBinding();
  if (!owner) return false;
  const maskings = { writeBuffer: maskPart, writeString: maskPart, writeBuffers: maskParts, writeFileUtf8: maskFile };
  guardCalls({ owner, prefix: "fs.", maskings }, channels, gate, (target) => aliases.of(target));
  aliases.watchOpening(owner, ["open", "openFileHandle"]);
  return true;
}

export function guardFsFunctions(aliases: Aliases, channels: Channels, gate: Gate): void {
  const fs = builtIn("fs");
  const standardOf = (target: unknown): Standard | undefined => aliases.of(target);
  const maskings = { write: maskPart, writeSync: maskPart, writev: maskParts, writevSync: maskParts };
  guardCalls({ owner: fs, prefix: "fs.", maskings }, channels, gate, standardOf);
  // These may call one another, or those above, and a channel must see each byte once.
  for (const [prefix, owner] of Object.entries({ "fs.": fs, "fs.promises.": fs.promises })) {
    for (const name of ["writeFile", "writeFileSync", "appendFile", "appendFileSync"]) {
      guardCalls({ owner, prefix, maskings: { [name]: maskFile } }, newChannels(gate.redactor), gate, standardOf);
    }
  }
  aliases.watchOpening(fs, ["open", "openSync"]);
  tryToGuard("the named imports of node:fs", () => builtIn("module").syncBuiltinESMExports());
}
