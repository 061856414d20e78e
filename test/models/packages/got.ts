import got from "got";
import type { Call } from "../support/claims.js";
import { mark } from "../support/mark.js";
import { httpServer } from "../support/servers.js";

export const internals = ["client", "socket", "connection"].flatMap((name) => [name, `response.${name}`]);

export async function run(call: Call) {
  const server = await httpServer();
  for (const path of ["ok", "fail"]) {
    const url = `${server}/${path}`;
    await call("GotRequestFunction()", got, { url: `${url}?key=${mark}` });
    await call("GotRequestFunction()", [got, "get"], `${url}?key=${mark}`);
    for (const body of [{ body: mark }, { json: { key: mark } }, { form: { key: mark } }]) {
      await call("GotRequestFunction()", [got, "post"], url, body);
    }
    for (const options of [
      { prefixUrl: `${url}/${mark}` },
      { searchParams: { key: mark } },
      { username: mark },
      { username: "a", password: mark },
      { headers: { authorization: mark } },
    ]) {
      const target = options.prefixUrl ? "orders" : url;
      await call("GotRequestFunction()", got, target, options);
      const client = await call("Got.extend", got, options);
      await call("GotRequestFunction()", [client, "get"], target);
      await call("Got.extend", client, {});
    }
  }
}
