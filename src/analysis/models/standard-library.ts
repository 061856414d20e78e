// What the standard library does with its arguments. To cover another function, add its name here.
//
// A name is `Owner.member`, `new Owner`, a global's name, or `module.function` for Node. ECMAScript's own functions
// that are not listed copy their receiver and arguments; the platform's that are not listed are trusted. Every method
// of `console` logs.

/**
 * A value in a call: `this`, `callee`, an argument's index, `1+` for that argument and the rest, or `result` for what
 * the callback returns. Keys may follow, with `*` for any element: `this.*.1`. `a|b` is `b` where `a` is not given.
 */
export type Source = string;

export interface Behaviour {
  /** The result is one of these. */
  readonly returns?: readonly Source[];
  /** The result is a new collection of these. */
  readonly collects?: readonly Source[];
  /** The result is a string or an object made from these. */
  readonly copies?: readonly Source[];
  /** Makes a `[key, value]` pair, which the other fields can name as `pair`. */
  readonly pair?: readonly [key: Source | undefined, value: Source];
  /** Puts these into an object. */
  readonly stores?: readonly [into: Source, ...values: Source[]];
  /** Calls a function before it returns, with these arguments. */
  readonly calls?: readonly [callback: Source, ...args: (Source | undefined)[]];
  /** What that function gets as `this`. */
  readonly on?: Source;
  /** The result is the receiver, a function, with `this` and its first arguments filled in. */
  readonly binds?: true;
  /** Keeps its arguments for a callback that runs later. With `listeners`, its other arguments are trusted. */
  readonly defers?: "once" | "repeatedly" | "listeners";
  readonly logs?: true;
  readonly promise?: "then" | "catch" | "finally" | "reject" | "executor";
}

const eachElement = ["0", "this.*", undefined, "this"] as const;

const table: [names: string, behaviour: Behaviour][] = [
  // Arrays and sets
  ["Array.push Set.add", { stores: ["this", "0+"], returns: ["this"] }],
  ["Array.unshift Array.fill", { stores: ["this", "0+", "this.*"], returns: ["this"] }],
  ["Array.splice", { stores: ["this", "2+", "this.*"], collects: ["this.*"] }],
  ["Array.shift", { stores: ["this", "this.*"], returns: ["this.*"] }],
  ["Array.reverse Array.copyWithin", { stores: ["this", "this.*"], returns: ["this"] }],
  ["Array.sort", { calls: ["0", "this.*", "this.*"], stores: ["this", "this.*"], returns: ["this"] }],
  ["Array.toSorted", { calls: ["0", "this.*", "this.*"], collects: ["this.*"] }],
  ["Array.at Array.pop WeakRef.deref", { returns: ["this.*"] }],
  ["Array.find Array.findLast", { calls: eachElement, returns: ["this.*"] }],
  ["Array.forEach Array.some Array.every Array.findIndex Array.findLastIndex Set.forEach", { calls: eachElement }],
  ["Array.filter", { calls: eachElement, collects: ["this.*"] }],
  ["Array.map IteratorObject.map", { calls: eachElement, collects: ["result"] }],
  ["Array.flatMap", { calls: eachElement, collects: ["result", "result.*"] }],
  ["Array.reduce Array.reduceRight", { calls: ["0", "result,1|this.*", "this.*"], returns: ["result", "1|this.*"] }],
  ["Array.slice Array.toReversed Array.values Set.values Set.keys IteratorObject.toArray", { collects: ["this.*"] }],
  ["Array.flat", { collects: ["this.*", "this.*.*"] }],
  ["Array.concat Array.with Array.toSpliced", { collects: ["this.*", "0+", "0+.*"] }],
  ["Array.entries", { pair: [undefined, "this.*"], collects: ["pair"] }],
  ["Array.keys", { collects: [] }],
  ["Array.from Array.fromAsync", { calls: ["1", "0.*"], collects: ["result|0.*"] }],
  ["Array.of new WeakRef", { collects: ["0+"] }],
  ["new Set new Map Object.values", { collects: ["0.*"] }],

  // Maps hold pairs
  ["Map.set", { pair: ["0", "1"], stores: ["this", "pair"], returns: ["this"] }],
  ["Map.getOrInsert", { pair: ["0", "1"], stores: ["this", "pair"], returns: ["this.*.1"] }],
  [
    "Map.getOrInsertComputed",
    { calls: ["1", "0"], pair: ["0", "result"], stores: ["this", "pair"], returns: ["this.*.1"] },
  ],
  ["Map.get", { returns: ["this.*.1"] }],
  ["Map.keys", { collects: ["this.*.0"] }],
  ["Map.values", { collects: ["this.*.1"] }],
  ["Map.entries", { collects: ["this.*"] }],
  ["Map.forEach", { calls: ["0", "this.*.1", "this.*.0"] }],

  // Objects and functions
  ["Object.assign", { stores: ["0", "1+.*"], returns: ["0"] }],
  ["Object.defineProperty Reflect.defineProperty Reflect.set", { stores: ["0", "1", "2"], returns: ["0"] }],
  ["Object.defineProperties Object.setPrototypeOf Reflect.setPrototypeOf", { stores: ["0", "1"], returns: ["0"] }],
  ["Object.freeze Object.seal Object.preventExtensions", { returns: ["0"] }],
  ["Object.keys Object.getOwnPropertyNames Reflect.ownKeys", { collects: ["0.#keys"] }],
  ["Object.entries", { pair: ["0.#keys", "0.*"], collects: ["pair"] }],
  ["Object.fromEntries", { collects: ["0.*.0", "0.*.1"] }],
  ["Reflect.get", { returns: ["0.*"] }],
  ["Reflect.apply", { calls: ["0", "2.*", "2.*", "2.*"], on: "1", returns: ["result"] }],
  ["CallableFunction.call Function.call", { calls: ["this", "1", "2", "3+"], on: "0", returns: ["result"] }],
  ["CallableFunction.apply Function.apply", { calls: ["this", "1.*", "1.*", "1.*"], on: "0", returns: ["result"] }],
  ["CallableFunction.bind Function.bind", { binds: true, collects: ["0+"] }],
  ["new Proxy", { returns: ["0"], collects: ["1"] }],

  // Promises
  ["Promise.resolve Promise.all", { returns: ["0"] }],
  ["Promise.race Promise.any", { returns: ["0.*"] }],
  ["Promise.allSettled", { pair: [undefined, "0.*"], copies: ["pair"] }],
  ["Promise.try", { calls: ["0", "1", "2", "3+"], returns: ["result"] }],
  ["Promise.then", { promise: "then" }],
  ["Promise.catch", { promise: "catch" }],
  ["Promise.finally", { promise: "finally" }],
  ["Promise.reject", { promise: "reject" }],
  ["new Promise", { promise: "executor" }],
  [
    "Promise(resolve) Promise(reject) PromiseWithResolvers.resolve PromiseWithResolvers.reject",
    { stores: ["callee", "0"] },
  ],

  // What a string is searched for does not end up in the result
  ["String.replace String.replaceAll", { calls: ["1", "this,0", "this,0", "this,0"], copies: ["this", "1", "result"] }],
  ["String.split", { copies: ["this"] }],

  // Copies and encodings
  ["btoa atob structuredClone buffer.btoa buffer.atob buffer.transcode", { copies: ["0"] }],
  ["Buffer.from Buffer.of Buffer.concat Buffer.copyBytesFrom Buffer.alloc new Buffer", { copies: ["0+"] }],
  ["TextEncoder.encode TextDecoder.decode StringDecoder.write StringDecoder.end", { copies: ["0"] }],
  [
    "new URL URL.parse new URLSearchParams new Headers new Request new Response Response.json Response.redirect",
    { copies: ["0+"] },
  ],
  [
    "new Blob new File new FormData new DOMException new CustomEvent new MessageEvent Readable.from",
    { copies: ["0+"] },
  ],
  ["util.format util.formatWithOptions util.inspect url.format url.parse url.resolve v8.serialize", { copies: ["0+"] }],
  ["querystring.stringify querystring.escape querystring.parse querystring.unescape", { copies: ["0"] }],
  [
    "PlatformPath.join PlatformPath.resolve PlatformPath.normalize path.join path.resolve path.normalize",
    { copies: ["0+"] },
  ],
  ["zlib.gzipSync zlib.deflateSync zlib.brotliCompressSync zlib.gunzipSync zlib.inflateSync", { copies: ["0"] }],

  // Other stores
  ["TypedArray.set TypedArray.fill Buffer.fill Buffer.write", { stores: ["this", "0"], returns: ["this"] }],
  ["DataView.setUint8 DataView.setUint16 DataView.setUint32 DataView.setInt32", { stores: ["this", "1"] }],
  ["Buffer.copy", { stores: ["0", "this"] }],
  ["TextEncoder.encodeInto", { stores: ["1", "0"] }],
  [
    "Headers.set Headers.append URLSearchParams.set URLSearchParams.append FormData.set FormData.append",
    { stores: ["this", "0+"] },
  ],
  [
    "Storage.setItem AsyncLocalStorage.enterWith EventEmitter.emit EventTarget.dispatchEvent",
    { stores: ["this", "0+"] },
  ],

  // Callbacks that run later
  [
    "setTimeout setImmediate queueMicrotask requestAnimationFrame requestIdleCallback Process.nextTick",
    { defers: "once" },
  ],
  [
    "timers.setTimeout timers.setImmediate WindowOrWorkerGlobalScope.setTimeout WindowOrWorkerGlobalScope.queueMicrotask",
    { defers: "once" },
  ],
  ["setInterval timers.setInterval WindowOrWorkerGlobalScope.setInterval", { defers: "repeatedly" }],
  ["FinalizationRegistry.register", { defers: "repeatedly" }],
  ["http.createServer https.createServer net.createServer tls.createServer fs.watch", { defers: "listeners" }],
  ["http2.createServer http2.createSecureServer", { defers: "listeners" }],

  ["Process.emitWarning reportError", { logs: true }],
];

const behaviours = new Map(
  table.flatMap(([names, behaviour]) => names.split(/(?<!\bnew) /).map((name) => [name, behaviour] as const)),
);

export function behaviourOf(name: string): Behaviour | undefined {
  return behaviours.get(name);
}

/** Listeners are known by the method's name alone, as every package declares its own emitters. */
export function listenerBehaviourOf(method: string | undefined): Behaviour | undefined {
  if (method === "once" || method === "prependOnceListener") return { defers: "once", returns: ["this"] };
  return /^(?:on|addListener|prependListener|addEventListener)$/.test(method ?? "")
    ? { defers: "repeatedly", returns: ["this"] }
    : undefined;
}
