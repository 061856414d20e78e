// The web platform, as the DOM's declarations and Node's have it. What is not listed goes by its signature.

import type { Model } from "../model.js";

export const web: Model = {
  packages: ["(standard)"],
  calls: {
    "fetch WindowOrWorkerGlobalScope.fetch SubtleCrypto.* new WebSocket WebSocket.send": { uses: true },
    "XMLHttpRequest.open XMLHttpRequest.send XMLHttpRequest.setRequestHeader": { uses: true },
    "Console.* reportError": { logs: true },

    "btoa atob TextEncoder.encode TextDecoder.decode": { copies: ["0"] },
    structuredClone: { merges: ["0"] },
    "TextEncoder.encodeInto": { stores: ["1", "0"] },
    "new Request new Blob new File new FormData new CustomEvent new MessageEvent ReadableStream.from": {
      copies: ["0+"],
    },
    "new DOMException": { makesError: true },
    "FormData.set FormData.append EventTarget.dispatchEvent": { stores: ["this", "0+"] },

    "new URL URL.parse": {
      makes: {
        username: "0.username,1.username",
        password: "0.password,1.password",
        pathname: "0.pathname,1.pathname",
        search: "0.search,1.search",
        hash: "0.hash,1.hash",
        "searchParams.*": "0.searchParams,1.searchParams",
      },
    },
    "new URLSearchParams": { entry: "construct" },
    "URLSearchParams.set": { entry: "set" },
    "URLSearchParams.append": { entry: "append" },
    "URLSearchParams.get URLSearchParams.getAll": { entry: "get" },
    "URLSearchParams.delete": { entry: "delete" },
    "new Headers": { entry: "construct", ignoresCase: true },
    "Headers.set": { entry: "set", ignoresCase: true },
    "Headers.append": { entry: "append", ignoresCase: true },
    "Headers.get": { entry: "get", ignoresCase: true },
    "Headers.delete": { entry: "delete", ignoresCase: true },
    "Headers.keys URLSearchParams.keys": { collects: ["this.*.0"] },
    "Headers.entries URLSearchParams.entries": { collects: ["this.*"] },
    "Headers.forEach URLSearchParams.forEach": { calls: ["0", "this.*.1", "this.*.0"] },

    "new Response Response.json Response.redirect": { sends: { channel: "response", values: ["0+"] } },
    "Storage.setItem CookieStore.set": { sends: { channel: "browser", values: ["0+"] } },

    [`setTimeout setImmediate queueMicrotask requestAnimationFrame requestIdleCallback
      WindowOrWorkerGlobalScope.setTimeout WindowOrWorkerGlobalScope.queueMicrotask`]: { defers: "once" },
    "setInterval WindowOrWorkerGlobalScope.setInterval FinalizationRegistry.register": { defers: "repeatedly" },
    [`clearTimeout clearInterval clearImmediate cancelAnimationFrame cancelIdleCallback
      WindowOrWorkerGlobalScope.clearTimeout WindowOrWorkerGlobalScope.clearInterval`]: { cancels: true },
  },
  properties: {
    "URL.protocol URL.host URL.hostname URL.port URL.origin": { reads: [] },
    "URL.href": { reads: ["this"], replaces: ["username", "password", "pathname", "search", "hash", "searchParams"] },
    "URL.search": { reads: ["this.search", "this.searchParams"], replaces: ["searchParams"] },
    "localStorage sessionStorage WindowLocalStorage.localStorage WindowSessionStorage.sessionStorage Document.cookie": {
      sends: "browser",
    },
  },
};
