// In Bun, Deno and Cloudflare Workers the connection is native, so the swap is in `fetch`, which verifies the host of
// its URL. It would carry the value along a redirect, so redirects are followed here, each judged on its own.

import { attempt } from "../attempt.js";
import { formatOrigin, originOfUrl } from "../network/origins.js";
import { isObject } from "../objects/read.js";
import { scrubError } from "../objects/scrub.js";
import { hostName } from "../output/host.js";
import { mustWrap } from "../output/patch.js";
import { firstHop, nextHop, showAs, type Hop, type Init } from "./redirects.js";
import { mayHaveStandIn, type StandIns } from "./stand-ins.js";
import { credentialsIn, swap, type Peer } from "./swap.js";

type Fetch = (input: unknown, init?: unknown) => Promise<Response>;

const MOST_REDIRECTS = 20;

/** Deno throws for a variable that the program may not read. */
function variable(name: string): string {
  return attempt(() => process.env[name] ?? process.env[name.toLowerCase()])?.value ?? "";
}

function hasPlainProxy(host: string): boolean {
  const exempt = variable("NO_PROXY").split(/[\s,]+/);
  const isExempt = exempt.some((name) => name === "*" || name === host || host.endsWith(name.replace(/^\.?/, ".")));
  return !isExempt && Boolean(variable("HTTP_PROXY") || variable("ALL_PROXY"));
}

function isUnverified({ url, headers, init }: Hop): boolean {
  if (hostName() !== "bun") return false;
  const { rejectUnauthorized = variable("NODE_TLS_REJECT_UNAUTHORIZED") !== "0", ...tls } = init.tls ?? {};
  // Bun checks the certificate against these in place of the URL's host.
  const names = [tls.serverName, tls.servername, headers.get("host")?.replace(/:\d+$/, "")];
  return !rejectUnauthorized || Boolean(tls.checkServerIdentity) || names.some((name) => name && name !== url.hostname);
}

function peerOf(hop: Hop): Peer {
  const origin = originOfUrl(hop.url);
  if (!origin) return { origins: [], label: `a ${hop.url.protocol} URL` };
  const { unix, proxy, client } = hop.init;
  const label = formatOrigin(origin);
  if (origin.isSecure && isUnverified(hop))
    return { origins: [], label, doubt: "its certificate is not verified for that host" };
  if (origin.isSecure || !(unix || proxy || client || hasPlainProxy(origin.host))) return { origins: [origin], label };
  return {
    origins: [],
    label,
    doubt: "plain http through a proxy, a socket file or a client of its own proves nothing of the host",
  };
}

async function send(standIns: StandIns, fetch: Fetch, hop: Hop): Promise<Response> {
  const { url, init, method, body } = hop;
  const entries = [...hop.headers];
  const head = { target: url.pathname + url.search, values: entries.map(([, value]) => value) };
  const { target, values } = swap(standIns, head, () => peerOf(hop)) ?? head;
  const headers = entries.map(([name], index) => [name, values[index]]);
  try {
    const sent = target === head.target ? url.href : url.origin + target;
    const response = await fetch(sent, { ...init, method, headers, body, redirect: "manual" });
    return target === head.target ? response : showAs(response, { url: url.href });
  } catch (error) {
    // It may quote the URL.
    throw scrubError(error, standIns.redactor);
  }
}

async function follow(standIns: StandIns, fetch: Fetch, input: unknown, init: Init): Promise<Response> {
  let hop = await firstHop(input, init);
  for (let count = 0; count <= MOST_REDIRECTS; count++) {
    const response = await send(standIns, fetch, hop);
    const next = nextHop(hop, response);
    if (!next) return count ? showAs(response, { redirected: true }) : response;
    await response.body?.cancel();
    hop = next;
  }
  throw new TypeError("fetch was redirected too many times.");
}

function hasStandIn(standIns: StandIns, input: unknown, init: Init): boolean {
  const request = input instanceof Request ? input : undefined;
  const parts = [request?.url ?? String(input), ...new Headers(init.headers ?? request?.headers).values()];
  return parts.some((part) => mayHaveStandIn(part) && standIns.in(credentialsIn(part) ?? part).length > 0);
}

export function swapInFetch(standIns: StandIns): void {
  mustWrap(globalThis, "fetch", (original) => {
    return function (...args) {
      const init: Init = isObject(args[1]) ? args[1] : {};
      // Wrong arguments are for `fetch` itself to report.
      if (!attempt(() => hasStandIn(standIns, args[0], init))?.value) return original.apply(this, args);
      return follow(standIns, (original as Fetch).bind(globalThis), args[0], init);
    };
  });
}
