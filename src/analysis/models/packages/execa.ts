import type { Behaviour, Holding, Model, Source } from "../model.js";

/** The result and the error both repeat the command line, but not `env` or `input`. */
const runs = (values: readonly Source[], ...others: Holding[]): Behaviour => ({
  sends: { channel: "command", values },
  holds: [
    {
      from: values,
      result: ["command", "escapedCommand"],
      error: ["command", "escapedCommand", "message", "shortMessage", "stack", "cause"],
    },
    ...others,
  ],
});

const program: Holding = { from: ["0"], error: ["originalMessage"] };

/** The error is also that of `spawn`, where the program cannot start. */
const startsPlainly = (values: readonly Source[], file: readonly Source[]): Behaviour => ({
  sends: { channel: "command", values },
  holds: [
    {
      from: values,
      result: ["command", "escapedCommand"],
      error: ["command", "escapedCommand", "message", "shortMessage", "stack", "spawnargs"],
    },
    ...(file.length ? [{ from: file, error: ["originalMessage", "syscall", "path"] }] : []),
  ],
});

// Each way to call `execa`, `execaSync`, `execaNode`, `execaCommand` and `$` is a type of its own.
export const execa: Model = {
  packages: ["execa"],
  majors: { execa: [5, 8, 9] },
  calls: {
    "ExecaArrayLong() ExecaSyncArrayLong() ExecaScriptArrayLong() ExecaScriptSyncArrayLong()": runs(
      ["0", "1"],
      program,
    ),
    "ExecaArrayShort() ExecaSyncArrayShort() ExecaScriptArrayShort() ExecaScriptSyncArrayShort()": runs(["0"], program),
    "ExecaNodeArrayLong()": runs(["0", "1"]),
    "ExecaNodeArrayShort() ExecaCommandArray() ExecaCommandSyncArray()": runs(["0"]),
    "ExecaTemplate() ExecaSyncTemplate() ExecaScriptTemplate() ExecaScriptSyncTemplate()": runs(["1+"]),
    "ExecaNodeTemplate() ExecaCommandTemplate() ExecaCommandSyncTemplate()": runs(["1+"]),
    // Any key of a string picks the strings, and leaves out the options.
    "PipableSubprocess.pipe": { sends: { channel: "command", values: ["0+.argv0", "0+.#elements"] } },
    parseCommandString: { copies: ["0"] },
    "*": { uses: true },
  },
  // Plain functions, which up to version 5 are members of one.
  older: [
    {
      upTo: 8,
      calls: {
        "execa execaSync execa.sync": startsPlainly(["0", "1.#elements"], ["0"]),
        "execaCommand execaCommandSync execa.command execa.commandSync": startsPlainly(["0"], ["0"]),
        "execaNode execa.node": startsPlainly(["0", "1.#elements"], []),
        "Execa$() Execa$.sync": startsPlainly(["1+"], ["1"]),
      },
    },
  ],
};
