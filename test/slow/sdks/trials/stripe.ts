import Stripe from "stripe";
import type { Call } from "../../../models/support/claims.js";
import { mark } from "../../../models/support/mark.js";
import { host, httpServer } from "../../../models/support/servers.js";

export async function run(call: Call) {
  const { port } = new URL(await httpServer());
  const options = { host, port, protocol: "http", maxNetworkRetries: 0, telemetry: false };
  const client = await call<Stripe>("new Stripe", Stripe, mark, options);
  for (const id of ["ok", "fail"]) await call("Customers.retrieve", client.customers, id, {}, { apiKey: mark });
  const header = await call("Webhooks.generateTestHeaderString", client.webhooks, { payload: "{}", secret: mark });
  for (const payload of ["{}", "[]"]) await call("Webhooks.constructEvent", client.webhooks, payload, header, mark);
}
