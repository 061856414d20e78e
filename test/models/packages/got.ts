import got, { Options, type Request } from "got";
import type { Call } from "../support/claims.js";
import { mark } from "../support/mark.js";
import { httpServer } from "../support/servers.js";

export const internals = ["client", "socket", "connection"].flatMap((name) => [name, `response.${name}`]);

export async function run(call: Call) {
  const server = await httpServer();
  const stream = async (client: unknown, ...args: unknown[]) => {
    const request = await call<Request>("GotStreamFunction()", [client, "stream"], ...args);
    await new Promise((resolve) => request.on("error", resolve).on("end", resolve).resume());
  };
  for (const path of ["ok", "fail"]) {
    const url = `${server}/${path}`;
    await call("GotRequestFunction()", got, { url: `${url}?key=${mark}` });
    await call("GotRequestFunction()", [got, "get"], `${url}?key=${mark}`);
    await call("GotPaginate.all", got.paginate, { url: `${url}?key=${mark}` });
    await stream(got, { url: `${url}?key=${mark}` });
    await call("new Options", Options, url, { headers: { authorization: mark } });
    for (const body of [{ body: mark }, { json: { key: mark } }, { form: { key: mark } }]) {
      await call("GotRequestFunction()", [got, "post"], url, body);
      await call("GotPaginate.all", got.paginate, url, { ...body, method: "POST" });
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
      await call("GotPaginate.all", got.paginate, target, options);
      await call("GotPaginate.all", Object.assign(client.paginate, { defaults: client.defaults }), target);
      await stream(got, target, options);
      await stream(client, target);
    }
  }
}
