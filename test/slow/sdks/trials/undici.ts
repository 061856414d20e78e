import * as undici from "undici";
import type { Call } from "../../../models/support/claims.js";
import { mark } from "../../../models/support/mark.js";
import { httpServer } from "../../../models/support/servers.js";

export async function run(call: Call) {
  const origin = await httpServer();
  const client = new undici.Client(origin);
  for (const path of ["/ok", "/fail"]) {
    const options = { method: "POST", headers: { authorization: mark }, body: mark };
    await call("request", undici, `${origin}${path}?key=${mark}`, options);
    await call("Dispatcher.request", client, { ...options, path });
  }
  await client.destroy();
  await call("new ProxyAgent", undici.ProxyAgent, { uri: origin, token: mark });
}
