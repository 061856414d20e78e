import * as supabase from "@supabase/supabase-js";
import type { Call } from "../../../models/support/claims.js";
import { mark } from "../../../models/support/mark.js";
import { httpServer } from "../../../models/support/servers.js";

export const internals = [
  "supabaseKey",
  "auth",
  ...["params", "socketAdapter", "endPoint", "headers"].map((key) => `realtime.${key}`),
];

export async function run(call: Call) {
  // Node 20 has no WebSocket, and none is opened.
  const options = { auth: { autoRefreshToken: false, persistSession: false }, realtime: { transport: EventTarget } };
  await call("createClient", supabase, await httpServer(), mark, options);
}
