import type { Model, Sending } from "../model.js";

const everything: Sending = { channel: "response", values: ["0+"] };

export const hono: Model = {
  packages: ["hono"],
  majors: { hono: [3, 4] },
  calls: {
    "Context.json Context.text Context.html Context.body Context.newResponse Context.render": { sends: everything },
    "Context.header Context.redirect": { sends: everything },
    "StreamingApi.write StreamingApi.writeln SSEStreamingApi.writeSSE": { sends: everything },
    // The key that signs a cookie is a use.
    "setCookie setSignedCookie": { sends: { channel: "response", values: ["1", "2"] } },
    "generateCookie generateSignedCookie": { uses: true, copies: ["0", "1"] },
    "getSignedCookie verify jwt basicAuth bearerAuth": { uses: true },
    // A token's payload is only encoded.
    sign: { uses: true, copies: ["0"] },
    "html raw": { copies: ["0+"] },
    "HandlerInterface() MiddlewareHandlerInterface()": { defers: "listeners" },
    "Context.set": { stores: ["this", "0+"] },
  },
};
