/** The web platform's globals and their mixins. The DOM, Node, Workers, Bun and Deno each declare them anew. */
export const WEB_GLOBALS: ReadonlySet<string | undefined> = new Set(
  `fetch Request Response Headers Body FormData Blob File URL URLSearchParams WebSocket XMLHttpRequest
  btoa atob TextEncoder TextDecoder structuredClone console Console reportError crypto Crypto SubtleCrypto CryptoKey
  Event EventTarget CustomEvent MessageEvent DOMException AbortController AbortSignal
  MessageChannel MessagePort BroadcastChannel Worker Storage localStorage sessionStorage
  ReadableStream WritableStream TransformStream TextEncoderStream TextDecoderStream CompressionStream DecompressionStream
  ReadableStreamDefaultReader ReadableStreamBYOBReader WritableStreamDefaultWriter GenericTransformStream
  ReadableStreamDefaultController ReadableByteStreamController TransformStreamDefaultController
  setTimeout setInterval setImmediate queueMicrotask clearTimeout clearInterval clearImmediate
  WindowOrWorkerGlobalScope`.split(/\s+/),
);

/** Packages that also export them from a module. */
export const WEB_PACKAGES: ReadonlySet<string | undefined> = new Set([
  "@cloudflare/workers-types",
  "undici",
  "node-fetch",
]);
