import type { Model } from "../model.js";

// `ZodType` is the schema of versions 3 and 4. In version 4 an issue does not repeat the input.
export const zod: Model = {
  packages: ["zod"],
  majors: { zod: [3, 4] },
  calls: {
    "ZodType.parse ZodType.parseAsync ZodMiniType.parse ZodMiniType.parseAsync": { returns: ["0"] },
    "ZodType.decode ZodType.decodeAsync ZodType.encode ZodType.encodeAsync": { copies: ["0"] },
    "ZodType.safeParse ZodType.safeParseAsync ZodType.spa ZodMiniType.safeParse ZodMiniType.safeParseAsync": {
      makes: { data: "0" },
    },
    "ZodType.safeDecode ZodType.safeDecodeAsync ZodType.safeEncode ZodType.safeEncodeAsync": { makes: { data: "0" } },
    "parse parseAsync": { returns: ["1"] },
    "decode decodeAsync encode encodeAsync": { copies: ["1"] },
    "safeParse safeParseAsync safeDecode safeDecodeAsync safeEncode safeEncodeAsync": { makes: { data: "1" } },
    "literal ZodType.default ZodType.prefault ZodType.catch": { copies: ["this", "0"] },
    // A schema keeps what it is to compare with.
    "*": { uses: true, copies: ["this", "0+"] },
  },
  older: [
    {
      // An issue of a literal or an enum has the value that it did not expect.
      upTo: 3,
      calls: {
        "ZodType.parse ZodType.parseAsync": {
          returns: ["0"],
          holds: [{ from: ["0.#literals"], error: ["issues", "errors", "formErrors", "message", "stack"] }],
        },
        "ZodType.safeParse ZodType.safeParseAsync ZodType.spa": {
          makes: { data: "0" },
          holds: [{ from: ["0.#literals"], result: ["error"] }],
        },
      },
    },
  ],
};
