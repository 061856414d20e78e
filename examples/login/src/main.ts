import { readFileSync } from "node:fs";
import { createServer, type IncomingMessage } from "node:http";
import { pino } from "pino";
import { RTSecret, Secret, unlimited } from "secretally";
import { fromEnv } from "secretally/node";
import { z } from "zod";
import { checkPassword } from "./passwords.js";
import { loadRefreshKey } from "./refresh-key.js";
import { issueToken, verifyToken } from "./tokens.js";

type Reply = [status: number, body: object];

const MAX_BODY_BYTES = 4096;
const UNAUTHORIZED: Reply = [401, { error: "unauthorized" }];
const Users = z.record(z.string(), z.object({ salt: z.string(), hash: z.string() }));
const Login = z.object({ user: z.string(), password: z.string().transform((text) => Secret.new(text, 1)) });

const log = pino();
const users = new Map(
  Object.entries(Users.parse(JSON.parse(readFileSync(process.env.USERS_PATH ?? "users.json", "utf8")))),
);
const signingKey = RTSecret.newWith(fromEnv("SIGNING_KEY"), unlimited);
const refreshKey = await loadRefreshKey(process.env.REFRESH_KEY_PATH ?? "refresh-key.sealed", signingKey);

async function readJson(request: IncomingMessage): Promise<unknown> {
  let body = "";
  for await (const chunk of request.setEncoding("utf8")) {
    if (body.length <= MAX_BODY_BYTES) body += String(chunk);
  }
  try {
    return body.length > MAX_BODY_BYTES ? undefined : JSON.parse(body);
  } catch {
    // The parser's error would quote the body, password and all.
    return undefined;
  }
}

async function login(request: IncomingMessage): Promise<Reply> {
  const { data } = Login.safeParse(await readJson(request));
  if (!data) return [400, { error: "expected JSON with a user and a password" }];
  log.info({ login: data }, "login attempt");
  if (!(await checkPassword(data.password, users.get(data.user)))) return UNAUTHORIZED;
  return [
    200,
    { access: await issueToken(signingKey, data.user, "5m"), refresh: await issueToken(refreshKey, data.user, "30d") },
  ];
}

async function route(request: IncomingMessage): Promise<Reply> {
  const bearer = request.headers.authorization?.replace(/^Bearer /, "") ?? "";
  switch (`${request.method ?? ""} ${request.url ?? ""}`) {
    case "POST /login":
      return login(request);
    case "POST /refresh": {
      const user = await verifyToken(refreshKey, bearer);
      return user ? [200, { access: await issueToken(signingKey, user, "5m") }] : UNAUTHORIZED;
    }
    case "GET /me": {
      const user = await verifyToken(signingKey, bearer);
      return user ? [200, { user }] : UNAUTHORIZED;
    }
    default:
      return [404, { error: "not found" }];
  }
}

const server = createServer((request, response) => {
  void route(request)
    .catch((error: unknown): Reply => {
      log.error(error);
      return [500, { error: "internal error" }];
    })
    .then(([status, body]) =>
      response.writeHead(status, { "content-type": "application/json" }).end(JSON.stringify(body)),
    );
});

server.listen(Number(process.env.PORT ?? 3000), "127.0.0.1", () => {
  log.info({ address: server.address(), signingKey, refreshKey }, "listening");
});
