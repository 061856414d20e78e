import { LogLevel, WebClient } from "@slack/web-api";
import type { Call } from "../../../models/support/claims.js";
import { mark } from "../../../models/support/mark.js";
import { httpServer } from "../../../models/support/servers.js";

export const internals = ["defaultHeaders"];

export async function run(call: Call) {
  const server = await httpServer();
  for (const slackApiUrl of [`${server}/ok/`, `${server}/fail/`]) {
    const options = { slackApiUrl, retryConfig: { retries: 0 }, logLevel: LogLevel.ERROR };
    await call("WebClient.apiCall", await call("new WebClient", WebClient, mark, options), "auth.test", {
      token: mark,
    });
  }
}
