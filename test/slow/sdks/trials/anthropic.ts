import Anthropic from "@anthropic-ai/sdk";
import type { Call } from "../../../models/support/claims.js";
import { mark, partsOf } from "../../../models/support/mark.js";
import { httpServer } from "../../../models/support/servers.js";

export const internals = partsOf(new Anthropic({ apiKey: "none" }));

export async function run(call: Call) {
  const server = await httpServer();
  for (const baseURL of [`${server}/ok`, `${server}/fail`]) {
    const common = { baseURL, apiKey: "none", maxRetries: 0 };
    for (const options of [{ apiKey: mark }, { apiKey: null, authToken: mark }, { defaultHeaders: { key: mark } }]) {
      const client = await call<Anthropic>("new BaseAnthropic", Anthropic, { ...common, ...options });
      await call("BaseAnthropic.withOptions", new Anthropic(common), options);
      if (!options.defaultHeaders) await call("BaseAnthropic.withOptions", client, {});
      await call("Messages.create", client.messages, { model: "any", max_tokens: 1, messages: [] });
    }
  }
}
