import type { Holding, Model, Source } from "../model.js";
import { promiseMethodsOf } from "../promises.js";

const client = (...options: Source[]): Holding[] => [
  ...["apiKey", "webhookSecret"].map((name) => ({ from: options.map((one) => `${one}.${name}`), result: [name] })),
  { from: ["0.defaultHeaders"], result: [] },
];

export const openai: Model = {
  packages: ["openai"],
  majors: { openai: [6] },
  calls: {
    "new OpenAI": { holds: client("0") },
    "OpenAI.withOptions": { holds: client("0", "this") },
    // Headers, and the credentials of a remote tool, are uses.
    [`Responses.create Responses.parse Responses.stream Completions.create Completions.parse Completions.stream
      Completions.runTools Embeddings.create Moderations.create Images.generate Images.edit Speech.create`]: {
      prompts: ["0.input", "0.instructions", "0.messages", "0.prompt"],
    },
    ...promiseMethodsOf("APIPromise"),
    "*": { uses: true },
  },
};
