import { createHash, createHmac } from "node:crypto";

export interface ApiRequest {
  readonly method: string;
  readonly path: string;
  readonly body: string;
}

export function sign({ method, path, body }: ApiRequest, key: string): string {
  const bodyHash = createHash("sha256").update(body).digest("hex");
  return createHmac("sha256", key).update([method, path, bodyHash].join("\n")).digest("hex");
}

export function readKey(): string {
  return process.env.SIGNING_KEY ?? "a key for this demonstration";
}
