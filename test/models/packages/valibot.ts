import * as v from "valibot";
import type { Call } from "../support/claims.js";
import { mark } from "../support/mark.js";

export async function run(call: Call) {
  for (const schema of [v.string(), v.pipe(v.string(), v.email())]) {
    for (const name of ["parse", "parseAsync", "safeParse", "safeParseAsync", "assert", "is"])
      await call(name, v, schema, mark);
    await call("Parser()", v.parser(schema), mark);
    await call("ParserAsync()", v.parserAsync(schema), mark);
    await call("SafeParser()", v.safeParser(schema), mark);
  }
  await call("pipe", v, v.string(), await call("startsWith", v, mark));
  await call("picklist", v, [mark]);
}
