import type { Holding, Model } from "../model.js";

// An error's copy of the request has its `authorization` header masked, and nothing else.
const headers: Holding = { from: ["0+.headers.!authorization"], error: ["request.headers"] };

const request: Holding[] = [
  headers,
  // Parameters go into the URL or the body, depending on the route.
  { from: ["0+.!headers"], result: ["url"], error: ["request.url", "request.body", "response.url"] },
];

export const octokit: Model = {
  packages: ["@octokit/*", "octokit"],
  majors: {
    "@octokit/core": [6, 7],
    "@octokit/rest": [21, 22],
    "@octokit/request": [9, 10],
    "@octokit/graphql": [8, 9],
    "@octokit/types": [14, 18],
    "@octokit/auth-token": [5, 6],
    "@octokit/plugin-paginate-rest": [11, 14],
    "@octokit/plugin-rest-endpoint-methods": [13, 17],
  },
  calls: {
    "new Octokit": { holds: [{ from: ["0.auth"], result: [], hiddenAt: "" }] },
    "Octokit.auth": { holds: [{ from: ["this"], result: ["token"] }] },
    "RequestInterface() RestEndpointMethods()": { holds: request },
    "PaginateInterface()": { holds: [headers, { from: ["0+.!headers"], error: ["request.url", "response.url"] }] },
    "graphql()": { holds: [{ from: ["0+.!headers"], error: ["request.body"] }] },
    "RequestInterface.defaults graphql.defaults": { holds: [{ from: ["0"], result: ["endpoint"] }] },
    "EndpointInterface()": { copies: ["this", "0+"] },
    "*": { uses: true },
  },
};
