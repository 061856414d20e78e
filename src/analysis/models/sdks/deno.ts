import type { Model } from "../model.js";

export const deno: Model = {
  packages: ["deno"],
  majors: { deno: [2] },
  calls: {
    "new Command": { sends: { channel: "command", values: ["0", "1.args"] } },
    "Deno.writeFile Deno.writeFileSync Deno.writeTextFile Deno.writeTextFileSync": {
      sends: { channel: "file", values: ["1"], unlessPrivate: true },
    },
    "Env.set": { sends: { channel: "environment", values: ["0+"] } },
  },
};
