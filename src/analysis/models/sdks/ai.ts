import type { Model } from "../model.js";

const PROMPTS = ["0.prompt", "0.messages", "0.system", "0.instructions"];

export const ai: Model = {
  packages: ["ai", "@ai-sdk/provider-utils", "@ai-sdk/openai"],
  majors: { ai: [6], "@ai-sdk/provider-utils": [4], "@ai-sdk/openai": [3] },
  calls: {
    // What a tool gives goes to the model in the next step.
    "generateText streamText new ToolLoopAgent": {
      calls: ["0.tools.*.execute"],
      prompts: [...PROMPTS, "result"],
    },
    "generateObject streamObject generateImage ToolLoopAgent.generate ToolLoopAgent.stream": {
      prompts: PROMPTS,
    },
    "embed embedMany generateSpeech": { prompts: ["0.value", "0.values", "0.text"] },
    "tool dynamicTool": { returns: ["0"] },
    // A provider keeps its key in a closure.
    createOpenAI: { uses: true },
  },
};
