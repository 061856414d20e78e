import { Agent } from "node:https";
import axios, * as named from "axios";
import type { Call } from "../support/claims.js";
import { mark } from "../support/mark.js";
import { host, httpServer } from "../support/servers.js";

/** A client's settings, with what its interceptors are given in their place, as the model has it. */
async function intercepted(client: named.Axios, url: string) {
  const given = { request: {}, response: {} };
  const keep = (response: object) => (given.response = response) as never;
  client.interceptors.request.use((config) => (given.request = config));
  client.interceptors.response.use(keep, keep);
  await client.get(url);
  return { defaults: client.defaults, interceptors: given };
}

export async function run(call: Call) {
  const server = await httpServer();
  const proxy = {
    protocol: "http:",
    host,
    port: Number(new URL(server).port),
    auth: { username: "a", password: mark },
  };
  for (const url of [`${server}/ok`, `${server}/fail`]) {
    const settings = [
      { baseURL: `${url}/${mark}`, allowAbsoluteUrls: false },
      { headers: { authorization: mark } },
      { params: { key: mark } },
      { auth: { username: "a", password: mark } },
      { proxy },
      { httpsAgent: new Agent({ passphrase: mark }) },
    ];
    const request = async (client: unknown, target: string, config: object, data?: object) => {
      await call("AxiosInstance()", client, { url: target, data, ...config });
      await call("Axios.request", client, { url: target, data, ...config });
      for (const method of ["get", "delete", "head", "options"]) {
        await call(`Axios.${method}`, client, target, { data, ...config });
      }
      for (const method of ["post", "put", "patch", "query", "postForm", "putForm", "patchForm"]) {
        await call(`Axios.${method}`, client, target, data, config);
      }
    };
    await request(axios, `${url}?key=${mark}`, {});
    await request(axios, url, {}, { key: mark });
    for (const setting of settings) {
      await request(axios, url, setting);
      const client = axios.create(setting);
      await request(client, url, {});
      for (const name of ["AxiosInstance.create", "AxiosStatic.create"])
        await call(name, { create: (config) => intercepted(axios.create(config), url) }, setting);
      await call("AxiosInstance.create", {
        defaults: client.defaults,
        create: () => intercepted(client.create(), url),
      });
      await call("create", { create: (config) => intercepted(named.create(config), url) }, setting);
      await call(
        "new Axios",
        function (config) {
          return intercepted(new named.Axios({ ...axios.defaults, ...config }), url);
        },
        setting,
      );
    }
  }
  const error = await call("Axios.get", axios, `${server}/fail`, { headers: { authorization: mark } });
  await call("AxiosError.toJSON", error);
  await call("Axios.getUri", axios, { url: server, params: { key: mark } });
  if (named.AxiosHeaders) await call("AxiosHeaders.normalize", new named.AxiosHeaders({ key: mark }));
}
