import { createElement } from "react";
import * as server from "react-dom/server";
import type { Call } from "../../../models/support/claims.js";
import { mark } from "../../../models/support/mark.js";

export async function run(call: Call) {
  const element = createElement("p", null, mark);
  for (const name of ["renderToString", "renderToStaticMarkup"]) await call(name, server, element);
  const renderToReadableStream = async (given: typeof element) =>
    new Response(await server.renderToReadableStream(given)).text();
  await call("renderToReadableStream", { renderToReadableStream }, element);
}
