import { hostName, isRealNode } from "../output/host.js";
import { swapInFetch } from "./fetch.js";
import { swapInHttp1 } from "./http1.js";
import { swapInHttp2 } from "./http2.js";
import type { StandIns } from "./stand-ins.js";

/** A browser's `fetch` hides where a redirect leads, and whoever has the page has the key anyway. */
function hasServerFetch(): boolean {
  return hostName() === "bun" || hostName() === "deno" || "WebSocketPair" in globalThis;
}

/** Throws where the value could not be put in, since every request would then be refused with no word of why. */
export function installStandIns(standIns: StandIns): StandIns {
  const hooks = hasServerFetch() ? [swapInFetch] : isRealNode() ? [swapInHttp1, swapInHttp2] : [];
  if (!hooks.length) throw new Error("standIn works only in Node, Bun, Deno and Cloudflare Workers. Use handOver().");
  try {
    for (const hook of hooks) hook(standIns);
  } catch (cause) {
    throw new Error("standIn cannot work, as this host does not let it see requests. Use handOver().", { cause });
  }
  return standIns;
}
