import type { Model, Sending } from "../model.js";

const everything: Sending = { channel: "response", values: ["0+"] };

// `ContextDelegatedResponse` is what `ctx` and `ctx.response` share.
export const koa: Model = {
  packages: ["koa", "cookies"],
  majors: { koa: [2, 3], cookies: [0] },
  calls: {
    "ContextDelegatedResponse.set ContextDelegatedResponse.append": { sends: everything },
    "ContextDelegatedResponse.redirect ContextDelegatedResponse.back ContextDelegatedResponse.attachment": {
      sends: everything,
    },
    // The message of a client error is the response's body.
    "BaseContext.throw": { sends: everything },
    "BaseContext.assert": { sends: { channel: "response", values: ["2+"] } },
    "Application.use": { defers: "listeners" },
    "Cookies.set": { sends: { channel: "response", values: ["0", "1"] } },
  },
  properties: {
    "ContextDelegatedResponse.body ContextDelegatedResponse.message ContextDelegatedResponse.etag": {
      sends: "response",
    },
  },
};
