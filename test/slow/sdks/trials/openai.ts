import OpenAI from "openai";
import type { Call } from "../../../models/support/claims.js";
import { mark, partsOf } from "../../../models/support/mark.js";
import { httpServer } from "../../../models/support/servers.js";

export const internals = partsOf(new OpenAI({ apiKey: "none" }));

export async function run(call: Call) {
  const server = await httpServer();
  for (const baseURL of [`${server}/ok`, `${server}/fail`]) {
    const common = { baseURL, apiKey: "none", maxRetries: 0 };
    for (const options of [{ apiKey: mark }, { webhookSecret: mark }, { defaultHeaders: { key: mark } }]) {
      const client = await call<OpenAI>("new OpenAI", OpenAI, { ...common, ...options });
      await call("OpenAI.withOptions", new OpenAI(common), options);
      if (!options.defaultHeaders) await call("OpenAI.withOptions", client, {});
      await call("Completions.create", client.chat.completions, { model: "any", messages: [] });
      await call("Models.retrieve", client.models, "any", { headers: { key: mark } });
    }
  }
}
