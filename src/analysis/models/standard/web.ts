// The web platform, as the DOM's declarations and Node's have it. What is not listed goes by its signature.

import { makesKey } from "../keys.js";
import type { Holding, Model, Source } from "../model.js";

const URL_PARTS = ["username", "password", "pathname", "search", "hash", "searchParams"];

/** The URL of an argument that is a string, a `URL` or a request. */
const urlIn = (source: Source): Source[] => ["url", ...URL_PARTS].map((key) => `${source}.${key}`);

/** The error repeats a URL that cannot be parsed. Whatever follows the end of a host can be. */
const parsesUrl: Holding[] = [
  { from: ["0"], error: ["input"], unlessStartsWith: /^[a-z][\w+.-]*:\/\/[^/?#]+[/?#]/i },
  { from: ["1"], error: ["base"] },
];

const urlParts = {
  username: "0.username,1.username",
  password: "0.password,1.password",
  pathname: "0.pathname,1.pathname",
  search: "0.search,1.search",
  hash: "0.hash,1.hash",
  "searchParams.*": "0.searchParams,1.searchParams",
};

export const web: Model = {
  packages: ["(standard)"],
  calls: {
    "fetch WindowOrWorkerGlobalScope.fetch": {
      holds: [{ from: urlIn("0"), result: ["url"], error: ["message", "stack", "cause"] }],
    },
    "new WebSocket": { holds: [{ from: ["0"], result: ["url"] }] },
    "SubtleCrypto.importKey": makesKey("1"),
    "SubtleCrypto.exportKey": { reveals: ["1"] },
    "SubtleCrypto.* WebSocket.send": { uses: true },
    "XMLHttpRequest.open XMLHttpRequest.send XMLHttpRequest.setRequestHeader": { uses: true },
    "Console.* reportError": { logs: true },

    "btoa atob TextEncoder.encode TextDecoder.decode": { copies: ["0"] },
    structuredClone: { intrinsic: "clone" },
    "TextEncoder.encodeInto": { stores: ["1", "0"] },
    "new Blob new File": { copies: ["0+"] },
    "new Request": {
      makes: { url: urlIn("0").join(), headers: "1.headers,0.headers", body: "1.body,0.body" },
      flattens: true,
    },
    "Request.text Request.json Request.arrayBuffer Request.bytes Request.blob Request.formData": {
      copies: ["this.body"],
    },
    "Request.clone Response.clone": { returns: ["this"] },
    "new CustomEvent new MessageEvent": { merges: ["1"] },
    "new DOMException": { makesError: true },
    "EventTarget.dispatchEvent": { event: "dispatch" },
    "MessagePort.postMessage Worker.postMessage BroadcastChannel.postMessage": { event: "message" },
    "new MessageChannel": { makes: {} },
    "new AbortController": { makes: {} },
    "AbortController.abort": { intrinsic: "abort" },
    "AbortSignal.abort": { makes: { reason: "0" } },
    "AbortSignal.any": { returns: ["0.#elements"] },
    "AbortSignal.throwIfAborted": { throws: ["this.reason"] },

    "new ReadableStream new WritableStream new TransformStream": { stream: "construct" },
    "new TextEncoderStream new TextDecoderStream new CompressionStream new DecompressionStream": {
      stream: "construct",
    },
    "ReadableStream.from": { collects: ["0.#elements"] },
    "ReadableStream.getReader ReadableStream.values WritableStream.getWriter": { returns: ["this"] },
    "ReadableStream.tee": { collects: ["this"] },
    "ReadableStream.pipeTo ReadableStream.pipeThrough": { pipes: "this" },
    "ReadableStreamDefaultReader.read ReadableStreamBYOBReader.read": { makes: { value: "this.#elements" } },
    "WritableStreamDefaultWriter.write": { stream: "write" },
    "ReadableStreamDefaultController.enqueue ReadableByteStreamController.enqueue TransformStreamDefaultController.enqueue":
      { stream: "push" },

    "new URL": { makes: urlParts, holds: parsesUrl },
    "URL.parse": { makes: urlParts },
    "new URLSearchParams new FormData": { entry: "construct" },
    "URLSearchParams.set FormData.set": { entry: "set" },
    "URLSearchParams.append FormData.append": { entry: "append" },
    "URLSearchParams.get URLSearchParams.getAll FormData.get FormData.getAll": { entry: "get" },
    "URLSearchParams.delete FormData.delete": { entry: "delete" },
    "URLSearchParams.has FormData.has Headers.has URL.canParse": { uses: true },
    "new Headers": { entry: "construct", ignoresCase: true },
    "Headers.set": { entry: "set", ignoresCase: true },
    "Headers.append": { entry: "append", ignoresCase: true },
    "Headers.get": { entry: "get", ignoresCase: true },
    "Headers.delete": { entry: "delete", ignoresCase: true },
    "Headers.keys URLSearchParams.keys FormData.keys": { collects: ["this.#elements.0"] },
    "Headers.values URLSearchParams.values FormData.values": { collects: ["this.#elements.1"] },
    "Headers.entries URLSearchParams.entries FormData.entries": { collects: ["this.#elements"] },
    "Headers.forEach URLSearchParams.forEach FormData.forEach": {
      calls: ["0", "this.#elements.1", "this.#elements.0"],
    },

    // The options may be another response, whose URL is not passed on.
    "new Response Response.json Response.redirect": {
      sends: { channel: "response", values: ["0", "1.headers", "1.statusText"] },
    },
    "Storage.setItem CookieStore.set": { sends: { channel: "browser", values: ["0+"] } },

    [`setTimeout setImmediate queueMicrotask requestAnimationFrame requestIdleCallback
      WindowOrWorkerGlobalScope.setTimeout WindowOrWorkerGlobalScope.queueMicrotask`]: { defers: "once" },
    "setInterval WindowOrWorkerGlobalScope.setInterval FinalizationRegistry.register": { defers: "repeatedly" },
    [`clearTimeout clearInterval clearImmediate cancelAnimationFrame cancelIdleCallback
      WindowOrWorkerGlobalScope.clearTimeout WindowOrWorkerGlobalScope.clearInterval`]: { cancels: true },
  },
  borrows: {
    [`WritableStreamDefaultWriter.write ReadableStream.from ReadableStreamDefaultController.enqueue
      TransformStreamDefaultController.enqueue`]: { reads: ["0"] },
  },
  properties: {
    [`TypedArray.buffer DataView.buffer Buffer.buffer TransformStream.readable TransformStream.writable
      TextEncoderStream.readable TextEncoderStream.writable TextDecoderStream.readable TextDecoderStream.writable
      GenericTransformStream.readable GenericTransformStream.writable MessageChannel.port1 MessageChannel.port2`]: {
      isView: true,
    },
    "URL.protocol URL.host URL.hostname URL.port URL.origin": { reads: [] },
    "URL.href": { reads: ["this"], replaces: URL_PARTS },
    "URL.search": { reads: ["this.search", "this.searchParams"], replaces: ["searchParams"] },
    "localStorage sessionStorage WindowLocalStorage.localStorage WindowSessionStorage.sessionStorage Document.cookie": {
      sends: "browser",
    },
  },
};
