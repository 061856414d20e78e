import * as module from "better-auth";
import type { Call } from "../../../models/support/claims.js";
import { mark } from "../../../models/support/mark.js";
import { host } from "../../../models/support/servers.js";

export const internals = ["$context"];

export async function run(call: Call) {
  const common = {
    baseURL: `http://${host}`,
    secret: "0123456789abcdefghijklmnopqrstuvwxyz",
    telemetry: { enabled: false },
    logger: { disabled: true },
  };
  const socialProviders = { github: { clientId: "app", clientSecret: mark } };
  const started = async (options: object) => {
    const auth = module.betterAuth(options);
    await auth.$context;
    return auth;
  };
  for (const options of [{ secret: mark + common.secret }, { socialProviders }])
    await call("betterAuth", { betterAuth: started }, { ...common, ...options });
}
