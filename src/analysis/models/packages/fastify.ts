import type { Model, Sending } from "../model.js";

const everything: Sending = { channel: "response", values: ["0+"] };

// The levels of `request.log` are pino's.
export const fastify: Model = {
  packages: ["fastify"],
  majors: { fastify: [4, 5] },
  calls: {
    "FastifyReply.send FastifyReply.redirect": { sends: everything },
    "FastifyReply.header FastifyReply.headers FastifyReply.trailer FastifyReply.writeEarlyHints": { sends: everything },
    "FastifyReply.code FastifyReply.status": { uses: true },
    "FastifyReply.serialize": { copies: ["0"] },
    "RouteShorthandMethod() FastifyInstance.addHook": { defers: "listeners" },
    "FastifyInstance.decorate": { stores: ["this", "1"] },
    "FastifyBaseLogger.child": { logs: ["0"] },
  },
};
