import type { Model } from "../model.js";

export const bun: Model = {
  packages: ["bun", "bun-types"],
  majors: { "bun-types": [1] },
  calls: {
    $: { sends: { channel: "command", values: ["1+"] } },
    // The command is a list, or the `cmd` of the options.
    "spawn spawnSync": { sends: { channel: "command", values: ["0.#elements", "0.cmd", "0.argv0", "1.argv0"] } },
    write: { sends: { channel: "file", values: ["1"], unlessPrivate: true } },
    "BunFile.write": { sends: { channel: "file", values: ["0"] } },
    "ShellPromise.env": { uses: true, returns: ["this"] },
  },
};
