import { PassThrough } from "node:stream";
import { SSEClientTransport } from "@modelcontextprotocol/sdk/client/sse.js";
import { StdioClientTransport } from "@modelcontextprotocol/sdk/client/stdio.js";
import { StreamableHTTPClientTransport } from "@modelcontextprotocol/sdk/client/streamableHttp.js";
import { McpServer } from "@modelcontextprotocol/sdk/server/mcp.js";
import { StdioServerTransport } from "@modelcontextprotocol/sdk/server/stdio.js";
import type { Call } from "../../../models/support/claims.js";
import { mark } from "../../../models/support/mark.js";
import { httpServer } from "../../../models/support/servers.js";

export async function run(call: Call) {
  const server = new McpServer({ name: "orders", version: "1.0.0" }, { capabilities: { logging: {} } });
  await server.connect(new StdioServerTransport(new PassThrough()));
  await call("McpServer.sendLoggingMessage", server, { level: "info", data: mark });
  await call("Server.sendLoggingMessage", server.server, { level: "info", data: mark });
  await server.close();

  await call("new StdioClientTransport", StdioClientTransport, { command: "true", env: { KEY: mark } });
  const given = [new URL(await httpServer()), { requestInit: { headers: { authorization: mark } } }];
  await call("new StreamableHTTPClientTransport", StreamableHTTPClientTransport, ...given);
  await call("new SSEClientTransport", SSEClientTransport, ...given);
}
