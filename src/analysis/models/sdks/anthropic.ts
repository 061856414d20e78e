import type { Holding, Model, Source } from "../model.js";
import { promiseMethodsOf } from "../promises.js";

const client = (...options: Source[]): Holding[] => [
  ...["apiKey", "authToken"].map((name) => ({ from: options.map((one) => `${one}.${name}`), result: [name] })),
  { from: ["0.defaultHeaders"], result: [] },
];

export const anthropic: Model = {
  packages: ["@anthropic-ai/sdk"],
  majors: { "@anthropic-ai/sdk": [1] },
  calls: {
    "new BaseAnthropic": { holds: client("0") },
    "BaseAnthropic.withOptions": { holds: client("0", "this") },
    // Headers, and the credentials of a remote tool, are uses.
    "Messages.create Messages.parse Messages.stream Messages.countTokens Messages.toolRunner": {
      prompts: ["0.messages", "0.system"],
    },
    "Batches.create": { prompts: ["0.requests.*.params.messages", "0.requests.*.params.system"] },
    ...promiseMethodsOf("APIPromise"),
    "*": { uses: true },
  },
};
