import type { Model, Sending } from "../model.js";

const everything: Sending = { channel: "response", values: ["0+"] };

// `write`, `end` and `setHeader` are those of `node:http`.
export const express: Model = {
  packages: ["express", "express-serve-static-core"],
  majors: { express: [4, 5], "express-serve-static-core": [4, 5] },
  calls: {
    "Send() Response.send Response.json Response.jsonp": { sends: everything },
    "Response.set Response.header Response.append Response.links Response.attachment": { sends: everything },
    "Response.redirect Response.location": { sends: everything },
    "Response.cookie Response.render": { sends: { channel: "response", values: ["0", "1"] } },
    "Response.sendFile Response.download": { sends: { channel: "response", values: ["1+.headers"] } },
    "Response.status Response.sendStatus": { uses: true },
    "IRouterMatcher() IRouterHandler()": { defers: "listeners" },
    "NextFunction()": { stores: ["outside", "0"] },
  },
};
