import type { Holding, Model, Source } from "../model.js";

/** An issue keeps the input, and its message may quote it. */
const rejects = (input: Source): Holding[] => [{ from: [input], error: ["issues", "message", "stack"] }];

export const valibot: Model = {
  packages: ["valibot"],
  majors: { valibot: [0, 1] },
  calls: {
    "parse parseAsync": { returns: ["1"], holds: rejects("1") },
    "Parser() ParserAsync()": { returns: ["0"], holds: rejects("0") },
    assert: { holds: rejects("1") },
    "safeParse safeParseAsync": { makes: { output: "1", issues: "1" } },
    "SafeParser() SafeParserAsync()": { makes: { output: "0", issues: "0" } },
    "flatten summarize literal": { copies: ["0"] },
    // A schema keeps what it is to compare with.
    "*": { uses: true, copies: ["0+"] },
  },
};
