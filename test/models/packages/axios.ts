import axios, * as named from "axios";
import type { Call } from "../support/claims.js";
import { mark } from "../support/mark.js";
import { host, httpServer } from "../support/servers.js";

export async function run(call: Call) {
  const server = await httpServer();
  const proxy = { protocol: "http", host, port: Number(new URL(server).port), auth: { username: "a", password: mark } };
  for (const url of [`${server}/ok`, `${server}/fail`]) {
    const settings = [
      { baseURL: `${url}/${mark}`, allowAbsoluteUrls: false },
      { headers: { authorization: mark } },
      { params: { key: mark } },
      { auth: { username: "a", password: mark } },
      { proxy },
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
      const client = await call("AxiosInstance.create", axios, setting);
      await request(client, url, {});
      await call("AxiosInstance.create", client, {});
      await call("create", named, setting);
      await call("new Axios", named.Axios, setting);
    }
  }
  const error = await call("Axios.get", axios, `${server}/fail`, { headers: { authorization: mark } });
  await call("AxiosError.toJSON", error);
  await call("Axios.getUri", axios, { url: server, params: { key: mark } });
}
