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

// Each way to call `execa`, `execaSync`, `execaNode`, `execaCommand` and `$` is a type of its own.
export const execa: Model = {
  packages: ["execa"],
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
};
