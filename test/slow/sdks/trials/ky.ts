import ky, { type Options } from "ky";
import type { Call } from "../../../models/support/claims.js";
import { mark } from "../../../models/support/mark.js";
import { httpServer } from "../../../models/support/servers.js";

export async function run(call: Call) {
  const server = await httpServer();
  for (const url of [`${server}/ok`, `${server}/fail`]) {
    const request = async (client: unknown, ...args: unknown[]) => {
      await call("KyInstance()", client, ...args);
      for (const method of ["get", "post", "put", "patch", "delete", "head"])
        await call(`KyInstance.${method}`, client, ...args);
    };
    await request(ky, new Request(`${url}/${mark}`));
    for (const body of [{ json: { key: mark } }, { body: mark }]) await request(ky, url, { ...body, method: "POST" });
    for (const options of [
      { prefixUrl: `${url}/${mark}` },
      { searchParams: { key: mark } },
      { headers: { key: mark } },
    ]) {
      const target = options.prefixUrl ? "orders" : url;
      await request(ky, target, options);
      for (const name of ["create", "extend"] as const) {
        const make = (defaults: Options) => Object.defineProperty(ky[name](defaults), "defaults", { value: defaults });
        await request(await call(`KyInstance.${name}`, { [name]: make }, options), target);
      }
    }
  }
}
