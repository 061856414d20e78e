import * as providers from "@ai-sdk/openai";
import * as ai from "ai";
import type { Call } from "../../../models/support/claims.js";
import { mark } from "../../../models/support/mark.js";
import { httpServer } from "../../../models/support/servers.js";

export async function run(call: Call) {
  const baseURL = `${await httpServer()}/fail`;
  const provider = await call<providers.OpenAIProvider>("createOpenAI", providers, { apiKey: mark, baseURL });
  const common = { maxRetries: 0, headers: { key: mark } };
  await call("generateText", ai, { ...common, model: provider("any"), prompt: "Hello" });
  await call("embed", ai, { ...common, model: provider.embedding("any"), value: "Hello" });
  await call("tool", ai, { description: mark });
}
