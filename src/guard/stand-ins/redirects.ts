// The requests of one call of `fetch`, by the standard's rules for redirects.

/** With the options of Bun, Deno and Cloudflare Workers. */
export interface Init extends RequestInit {
  readonly tls?: {
    rejectUnauthorized?: boolean;
    serverName?: string;
    servername?: string;
    checkServerIdentity?: unknown;
  };
  readonly unix?: unknown;
  readonly proxy?: unknown;
  readonly client?: unknown;
  readonly cf?: unknown;
}

export interface Hop {
  readonly url: URL;
  readonly method: string;
  readonly headers: Headers;
  readonly body: RequestInit["body"];
  /** The other options. */
  readonly init: Init;
}

const REDIRECTS = [301, 302, 303, 307, 308];
const BODY_HEADERS = ["content-encoding", "content-language", "content-length", "content-location", "content-type"];
const ORIGIN_HEADERS = ["authorization", "cookie", "host", "proxy-authorization"];

export async function firstHop(input: unknown, init: Init): Promise<Hop> {
  const request = input instanceof Request ? input : undefined;
  const { cf } = (request ?? {}) as Init;
  const { redirect = request?.redirect, signal = request?.signal } = init;
  return {
    url: new URL(request?.url ?? String(input)),
    method: init.method ?? request?.method ?? "GET",
    headers: new Headers(init.headers ?? request?.headers),
    // A request shows its body only as a stream, which would lose its length and could not be sent twice.
    body: init.body ?? (request?.body ? await request.arrayBuffer() : undefined),
    init: { ...(cf ? { cf } : {}), ...init, redirect, signal },
  };
}

/** Gives nothing if the response is the call's result. */
export function nextHop(hop: Hop, { status, headers: answered }: Response): Hop | undefined {
  const location = answered.get("location");
  if (!REDIRECTS.includes(status) || hop.init.redirect === "manual") return undefined;
  if (hop.init.redirect === "error") throw new TypeError('fetch was redirected, and its option redirect is "error".');
  if (location === null) return undefined;
  const url = URL.canParse(location, hop.url.href) ? new URL(location, hop.url) : undefined;
  if (!url || !/^https?:$/.test(url.protocol))
    throw new TypeError("fetch was redirected to something that is no http URL.");

  const method = hop.method.toUpperCase();
  const becomesGet = status === 303 ? method !== "HEAD" : status <= 302 && method === "POST";
  if (!becomesGet && Symbol.asyncIterator in Object(hop.body)) {
    throw new TypeError("fetch was redirected, and a body that is a stream cannot be sent again.");
  }
  const headers = new Headers(hop.headers);
  for (const name of becomesGet ? BODY_HEADERS : []) headers.delete(name);
  for (const name of url.origin === hop.url.origin ? [] : ORIGIN_HEADERS) headers.delete(name);
  return { ...hop, url, headers, ...(becomesGet ? { method: "GET", body: undefined } : {}) };
}

/** Gives the response, and its clones, these properties in place of their own. */
export function showAs(response: Response, shown: { url: string } | { redirected: true }): Response {
  const clone = response.clone.bind(response);
  for (const [name, value] of Object.entries({ ...shown, clone: () => showAs(clone(), shown) })) {
    Object.defineProperty(response, name, { value, configurable: true, writable: true });
  }
  return response;
}
