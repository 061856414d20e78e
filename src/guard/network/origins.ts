// The hosts that a program names, and those that its requests go to.

import { attempt } from "../attempt.js";

export interface Origin {
  readonly isSecure: boolean;
  /** In small letters, without brackets or a last dot. One that a program names may start with `*.`. */
  readonly host: string;
  readonly port: number;
}

const SECURE: Partial<Record<string, boolean>> = { "https:": true, "wss:": true, "http:": false, "ws:": false };
const BARE_HOST = /^(?:[^\s/\\?#@:[\]]+|\[[\da-f:.]+\])(?::\d+)?$/i;
const NAME = /^(?:(?:\*\.)?[\w-]+(?:\.[\w-]+)*|[\da-f]*:[\da-f:]+)$/;

export function originOf(isSecure: boolean, host: string, port?: unknown): Origin {
  const name = host.toLowerCase().replace(/^\[|\]$|\.$/g, "");
  return { isSecure, host: name, port: Number(port) || (isSecure ? 443 : 80) };
}

export function originOfUrl(url: string | URL): Origin | undefined {
  const parsed = attempt(() => new URL(url))?.value;
  const isSecure = parsed && SECURE[parsed.protocol];
  // Some hosts encode the star.
  return parsed && isSecure !== undefined
    ? originOf(isSecure, parsed.hostname.replace(/^%2A/i, "*"), parsed.port)
    : undefined;
}

function parse(text: unknown): Origin | undefined {
  if (typeof text !== "string" || /:0+$/.test(text)) return undefined;
  const origin = originOfUrl(BARE_HOST.test(text) ? `https://${text}` : /^[a-z]+:\/\//i.test(text) ? text : "");
  return origin && NAME.test(origin.host) ? origin : undefined;
}

/** The error does not quote the text, which may be a key in the wrong place, or a URL with a password. */
export function parseOrigins(texts: readonly unknown[], subject: string): Origin[] {
  return Array.from(texts, (text, index) => {
    const origin = parse(text);
    if (origin) return origin;
    throw new TypeError(
      `${texts.length > 1 ? `Host ${index + 1}` : "The host"} of ${subject} is ${typeof text === "string" ? "not valid" : "not a string"}. ` +
        `Write "api.example.com", "api.example.com:8443", "*.example.com", or a URL such as "http://localhost:3000".`,
    );
  });
}

export function isAmong({ isSecure, host, port }: Origin, named: readonly Origin[]): boolean {
  return named.some(
    (one) =>
      one.isSecure === isSecure &&
      one.port === port &&
      (one.host.startsWith("*.") ? host.endsWith(one.host.slice(1)) : one.host === host),
  );
}

export function formatOrigin({ isSecure, host, port }: Origin): string {
  const name = host.includes(":") ? `[${host}]` : host;
  return `${isSecure ? "https" : "http"}://${name}${port === (isSecure ? 443 : 80) ? "" : `:${port}`}`;
}
