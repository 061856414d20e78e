import type { Model } from "../model.js";

export const mcp: Model = {
  packages: ["@modelcontextprotocol/sdk"],
  majors: { "@modelcontextprotocol/sdk": [1] },
  calls: {
    "Server.sendLoggingMessage McpServer.sendLoggingMessage": { logs: ["0"] },
    "Server.createMessage": { prompts: ["0.messages", "0.systemPrompt"] },
    "Server.elicitInput": { sends: { channel: "response", values: ["0"] } },
    "new StdioClientTransport": {
      sends: { channel: "command", values: ["0.command", "0.args"] },
      holds: [{ from: ["0"], result: [] }],
    },
    "new StreamableHTTPClientTransport new SSEClientTransport": { holds: [{ from: ["0+"], result: [] }] },
  },
};
