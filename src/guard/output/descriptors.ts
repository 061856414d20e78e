// Guards what `node:fs` writes to descriptors 1 and 2, and to descriptors that were opened as their other names.

import { attempt } from "../attempt.js";
import { isObject } from "../objects/read.js";
import { newChannels, type Channel, type Channels } from "./channel.js";
import { callMasked, maskFile, maskPart, maskParts, type Masking } from "./fs-calls.js";
import type { Gate } from "./gate.js";
import { builtIn, wrap, type Method } from "./host.js";
import { callObserved } from "./outcome.js";

const PATHS = new Map<unknown, 1 | 2>([
  ["/dev/stdout", 1],
  ["/dev/stderr", 2],
  ...["/dev/fd", "/proc/self/fd"].flatMap((folder) => ([1, 2] as const).map((fd) => [`${folder}/${fd}`, fd] as const)),
]);

/** Descriptors that were opened by one of `PATHS`. */
const aliases = new Map<unknown, 1 | 2>();

function isSameFile(one: number, other: number): boolean {
  const [a, b] = attempt(() => [one, other].map((fd) => builtIn("fs").fstatSync(fd, { bigint: true })))?.value ?? [];
  return a !== undefined && a.ino !== 0n && a.ino === b?.ino && a.dev === b.dev;
}

function channelOf(target: unknown, channels: Channels): Channel | undefined {
  if (target === 1 || target === 2) return channels[target];
  const fd = typeof target === "number" ? aliases.get(target) : PATHS.get(target);
  if (!fd) return undefined;
  // An alias may have been closed, and its number given to another file.
  if (typeof target !== "number" || isSameFile(target, fd)) return channels[fd];
  aliases.delete(target);
  return undefined;
}

/** Guards functions that write to their first argument, which `targetOf` turns into a descriptor or a path. */
export function guardCalls(
  owner: object,
  calls: Record<string, Masking>,
  channels: Channels,
  gate: Gate,
  targetOf = (first: unknown): unknown => first,
): void {
  for (const [name, mask] of Object.entries(calls)) {
    wrap(owner, name, (original) => {
      return function (...args) {
        const channel = gate.isOpen ? undefined : channelOf(targetOf(args[0]), channels);
        if (!channel || args[1] === channel.passing) return original.apply(this, args);
        return callMasked(original, this, args, channel, mask);
      };
    });
  }
}

function noteAliases(owner: object, names: string[]): void {
  const around = (original: Method): Method => {
    return function (...args) {
      const fd = PATHS.get(args[0]);
      if (!fd) return original.apply(this, args);
      return callObserved(original, this, args, (opened) => {
        if (opened !== undefined) aliases.set(isObject(opened) ? Reflect.get(opened, "fd") : opened, fd);
      });
    };
  };
  for (const name of names) wrap(owner, name, around);
}

/** Loggers open their files as they are imported, which is before the guard starts. */
function noteEarlierAliases(): void {
  for (const name of attempt(() => builtIn("fs").readdirSync("/dev/fd"))?.value ?? []) {
    const same = ([1, 2] as const).find((fd) => Number(name) > 2 && isSameFile(Number(name), fd));
    if (same) aliases.set(Number(name), same);
  }
}

/** The object through which all of `node:fs` writes. Node's permission model refuses it. */
function fsBinding(): object | undefined {
  const { noDeprecation } = process;
  // --pending-deprecation would warn the user of a call that is not theirs.
  const isSilenced = !noDeprecation && Reflect.set(process, "noDeprecation", true);
  const binding = attempt(() => (Reflect.get(process, "binding") as Method).call(process, "fs"))?.value;
  if (isSilenced) Reflect.set(process, "noDeprecation", noDeprecation);
  return isObject(binding) && "writeBuffer" in binding && "writeString" in binding ? binding : undefined;
}

/** Guards Node's bindings, which also serve functions that were taken from `node:fs` earlier. Says whether it could. */
export function guardFsBinding(channels: Channels, gate: Gate): boolean {
  const binding = fsBinding();
  if (!binding) return false;
  const calls = { writeBuffer: maskPart, writeString: maskPart, writeBuffers: maskParts, writeFileUtf8: maskFile };
  guardCalls(binding, calls, channels, gate);
  noteAliases(binding, ["open", "openFileHandle"]);
  noteEarlierAliases();
  return true;
}

export function guardFsFunctions(channels: Channels, gate: Gate): void {
  const fs = builtIn("fs");
  guardCalls(fs, { write: maskPart, writeSync: maskPart, writev: maskParts, writevSync: maskParts }, channels, gate);
  // These may call one another, or those above, and a channel must see each byte once.
  for (const owner of [fs, fs.promises]) {
    for (const name of ["writeFile", "writeFileSync", "appendFile", "appendFileSync"]) {
      guardCalls(owner, { [name]: maskFile }, newChannels(gate.redactor), gate);
    }
  }
  noteAliases(fs, ["open", "openSync"]);
  noteEarlierAliases();
  builtIn("module").syncBuiltinESMExports();
}
