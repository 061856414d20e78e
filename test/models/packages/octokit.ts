import { Octokit } from "@octokit/core";
import { Octokit as RestClient } from "@octokit/rest";
import type { Call } from "../support/claims.js";
import { mark } from "../support/mark.js";
import { httpServer } from "../support/servers.js";

export async function run(call: Call) {
  const server = await httpServer();
  const log = { debug() {}, info() {}, warn() {}, error() {} };
  for (const baseUrl of [`${server}/ok`, `${server}/fail`]) {
    const client = await call<Octokit>("new Octokit", Octokit, { auth: mark, baseUrl, log });
    await call("Octokit.auth", client);
    const rest = new RestClient({ auth: mark, baseUrl, log });
    const { users } = rest.rest;
    for (const parameters of [
      {},
      { headers: { authorization: `token ${mark}` } },
      { headers: { key: mark } },
      { key: mark },
    ]) {
      await call("RequestInterface()", [client, "request"], "GET /user", parameters);
      await call("RequestInterface()", [client, "request"], "POST /user", parameters);
      await call("PaginateInterface()", [rest, "paginate"], "GET /users", parameters);
      await call("RestEndpointMethods()", [users, "getAuthenticated"], parameters);
      await call("RestEndpointMethods()", [users, "updateAuthenticated"], parameters);
    }
    await call("graphql()", [client, "graphql"], "query", { key: mark });
    await call("RequestInterface.defaults", client.request, { headers: { authorization: mark } });
    await call("graphql.defaults", client.graphql, { headers: { authorization: mark } });
    await call("EndpointInterface()", client.request.endpoint, "GET /user", { key: mark });
  }
}
