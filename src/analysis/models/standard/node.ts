// Node's modules. What is not listed goes by its signature.

import { makesKey } from "../keys.js";
import type { Holding, Model, Sending } from "../model.js";

// Of the options, only these end up on the command line.
const LINE = ["0", "1.shell"];
const PROGRAM = [...LINE, "2.shell"];
const LINE_AND_LIST = [...PROGRAM, "1.#elements"];
const ARGV0 = ["1.argv0", "2.argv0"];
const FORKED = ["0", "1.#elements", "1.execArgv", "2.execArgv", ...ARGV0];
const onCommandLine = (...values: string[]): Sending => ({ channel: "command", values });
const repeats = (from: string[], ...more: string[]): Holding => ({
  from,
  error: ["message", "stack", "spawnargs", ...more],
});
const cannotStart = (from: string[]): Holding => ({ from, error: ["syscall", "path"] });
const startsWith = (from: string[]): Holding => ({ from, result: ["spawnargs"], emitted: ["spawnargs"] });
const startsAs = (from: string[]): Holding => ({
  from,
  result: ["spawnfile"],
  emitted: ["message", "stack", "syscall", "path"],
});
const inFile = (...values: string[]): Sending => ({ channel: "file", values, unlessPrivate: true });

export const node: Model = {
  packages: ["(standard)"],
  calls: {
    [`crypto.createHash crypto.createHmac crypto.createCipheriv crypto.createDecipheriv
      crypto.createPublicKey crypto.hash crypto.sign crypto.verify crypto.hkdf crypto.hkdfSync
      crypto.pbkdf2 crypto.pbkdf2Sync crypto.scrypt crypto.scryptSync crypto.timingSafeEqual crypto.privateDecrypt
      crypto.publicEncrypt Hash.update Hash.write Hmac.update Hmac.write Sign.sign Verify.verify`]: { uses: true },
    "crypto.createSecretKey": makesKey("0"),
    "crypto.createPrivateKey": makesKey("0.key"),
    "KeyObject.export": { reveals: ["this"] },
    "KeyObject.from": { returns: ["0"] },
    "KeyObject.toCryptoKey": { returns: ["this"] },

    "http.request http.get https.request https.get": {
      holds: [
        { from: ["0+.path", "0.pathname", "0.search", "0.searchParams"], result: ["path"] },
        { from: ["0+.headers", "0+.auth", "0.username", "0.password"], result: [] },
      ],
    },
    "ClientRequest.setHeader ClientRequest.appendHeader": {
      holds: [{ from: ["1"], result: [], as: "receiver" }],
      returns: ["this"],
    },
    "ClientRequest.getHeader ClientRequest.getHeaders": { reveals: ["this"] },
    "ClientRequest.write ClientRequest.end": { uses: true },
    "tls.connect": { holds: [{ from: ["0+.key", "0+.passphrase"], result: [] }] },

    "Buffer.of Buffer.concat Buffer.copyBytesFrom Buffer.alloc new Buffer": { copies: ["0+"] },
    "Buffer.from new TypedArray new DataView": { intrinsic: "view", copies: ["0"] },
    "TypedArray.subarray Buffer.subarray Buffer.slice": { returns: ["this"] },
    "buffer.btoa buffer.atob buffer.transcode StringDecoder.write StringDecoder.end": { copies: ["0"] },
    [`util.format util.formatWithOptions util.inspect util.styleText util.stripVTControlCharacters
      url.format url.resolve v8.serialize`]: { copies: ["0+"] },
    "url.parse": { makes: { auth: "0", href: "0", path: "0", pathname: "0", search: "0", query: "0", hash: "0" } },
    "querystring.stringify querystring.escape querystring.parse querystring.unescape": { copies: ["0"] },
    "PlatformPath.join PlatformPath.resolve PlatformPath.normalize path.join path.resolve path.normalize": {
      copies: ["0+"],
    },
    "zlib.gzipSync zlib.deflateSync zlib.brotliCompressSync zlib.gunzipSync zlib.inflateSync": { copies: ["0"] },

    "TypedArray.set TypedArray.fill Buffer.fill Buffer.write": { stores: ["this", "0"], returns: ["this"] },
    "DataView.setUint8 DataView.setUint16 DataView.setUint32 DataView.setInt32": { stores: ["this", "1"] },
    "Buffer.copy": { stores: ["0", "this"] },
    "AsyncLocalStorage.enterWith": { stores: ["this", "0"] },
    "AsyncLocalStorage.run": { stores: ["this", "0"], calls: ["1"], passes: 2, returns: ["result"] },
    "AsyncLocalStorage.getStore": { returns: ["this.#elements"] },

    "new EventEmitter new AsyncLocalStorage": { collects: [] },
    "worker_threads.receiveMessageOnPort": { makes: { message: "0.(emitted) message.0" } },
    "EventEmitter.emit": { event: "emit" },
    "EventEmitter.once EventEmitter.on events.once events.on": { event: "await" },

    "new Readable new Writable new Duplex new Transform new PassThrough": { stream: "construct" },
    "Readable.from Duplex.from": { collects: ["0.#elements"] },
    "Readable.fromWeb Readable.toWeb Writable.fromWeb Writable.toWeb Readable.setEncoding Readable.iterator": {
      returns: ["0|this"],
    },
    "Writable.write Writable.end Duplex.write Duplex.end WritableStream.write WritableStream.end": {
      stream: "write",
      returns: ["this"],
    },
    "Readable.push Readable.unshift": { stream: "push" },
    "Readable.read": { returns: ["this.#elements"] },
    "Readable.toArray": { collects: ["this.#elements"] },
    "Readable.map": { calls: ["0", "this.#elements"], collects: ["result"] },
    [`stream/consumers.text stream/consumers.json stream/consumers.buffer stream/consumers.arrayBuffer
      stream/consumers.blob stream/consumers.bytes`]: { stream: "drain" },
    "Socket.write Socket.end": { uses: true },

    "Process.emitWarning DebugLoggerFunction DebugLogger util.log": { logs: true },
    "util.promisify": { wraps: "promisified" },
    "util.callbackify": { wraps: "callbackified" },
    "util.deprecate AsyncResource.bind AsyncLocalStorage.bind": { wraps: "plainly" },

    // A value that fails `assert.ok` is falsy, so only the message counts.
    "assert assert.assert assert.ok assert.strict": { throws: ["1"] },
    [`assert.equal assert.notEqual assert.strictEqual assert.notStrictEqual assert.deepEqual assert.notDeepEqual
      assert.deepStrictEqual assert.notDeepStrictEqual assert.partialDeepStrictEqual assert.match assert.doesNotMatch
      assert.fail assert.ifError`]: { throws: ["0+"] },

    "new Agent": {
      holds: ["key", "passphrase", "pfx"].map((name) => ({ from: [`0.${name}`], result: [`options.${name}`] })),
    },

    "child_process.exec": {
      sends: onCommandLine(...LINE),
      holds: [repeats(LINE, "cmd"), cannotStart(["1.shell"]), startsWith(LINE), startsAs(["1.shell"])],
    },
    "child_process.execSync": {
      sends: onCommandLine(...LINE, "1.argv0"),
      holds: [repeats(LINE, "error"), cannotStart(["1.shell"])],
    },
    "child_process.execFile": {
      sends: onCommandLine(...LINE_AND_LIST),
      holds: [repeats(LINE_AND_LIST, "cmd"), cannotStart(PROGRAM), startsWith(LINE_AND_LIST), startsAs(PROGRAM)],
    },
    "child_process.execFileSync": {
      sends: onCommandLine(...LINE_AND_LIST, ...ARGV0),
      holds: [repeats([...LINE_AND_LIST, ...ARGV0], "error"), cannotStart(PROGRAM)],
    },
    "child_process.spawn": {
      sends: onCommandLine(...LINE_AND_LIST, ...ARGV0),
      holds: [startsWith([...LINE_AND_LIST, ...ARGV0]), startsAs(PROGRAM)],
    },
    "child_process.fork": { sends: onCommandLine(...FORKED), holds: [startsWith(FORKED)] },
    "child_process.spawnSync": {
      sends: onCommandLine(...LINE_AND_LIST, ...ARGV0),
      holds: [
        { from: LINE_AND_LIST, result: ["error.spawnargs"] },
        { from: PROGRAM, result: ["error.message", "error.stack", "error.syscall", "error.path"] },
      ],
    },

    [`fs.writeFile fs.writeFileSync fs.appendFile fs.appendFileSync fs.write fs.writeSync fs.writev fs.writevSync
      fs/promises.writeFile fs/promises.appendFile`]: { sends: inFile("1") },
    [`FileHandle.writeFile FileHandle.appendFile FileHandle.write FileHandle.writev
      fs.WriteStream.write fs.WriteStream.end`]: { sends: inFile("0") },

    [`ServerResponse.write ServerResponse.end ServerResponse.writeHead ServerResponse.setHeader ServerResponse.setHeaders
      ServerResponse.appendHeader ServerResponse.addTrailers ServerResponse.writeEarlyHints
      Http2ServerResponse.write Http2ServerResponse.end Http2ServerResponse.writeHead Http2ServerResponse.setHeader
      Http2ServerResponse.appendHeader ServerHttp2Stream.respond ServerHttp2Stream.write ServerHttp2Stream.end`]: {
      sends: { channel: "response", values: ["0+"] },
    },

    "internal.pipe Stream.pipe Readable.pipe": { pipes: "this" },
    "internal.pipeline Stream.pipeline stream.pipeline stream/promises.pipeline": { pipes: "0" },

    "Process.nextTick timers.setTimeout timers.setImmediate": { defers: "once" },
    "timers.setInterval": { defers: "repeatedly" },
    "timers.clearTimeout timers.clearInterval timers.clearImmediate": { cancels: true },
    "Timeout.unref Timeout.ref Immediate.unref Immediate.ref": { returns: ["this"] },
    [`http.createServer https.createServer net.createServer tls.createServer http2.createServer
      http2.createSecureServer fs.watch`]: { defers: "listeners" },
  },
  borrows: {
    "fs.writeFile fs.appendFile fs.write fs.writev fs/promises.writeFile fs/promises.appendFile": { reads: ["1"] },
    "FileHandle.writeFile FileHandle.appendFile FileHandle.write FileHandle.writev": { reads: ["0"] },
    [`Writable.write Writable.end Duplex.write Duplex.end WritableStream.write WritableStream.end Socket.write Socket.end
      Socket.send Readable.push Readable.unshift Readable.from Duplex.from`]: { reads: ["0"] },
    // These streams do their work in the call.
    [`Hash.write Hash.end Hmac.write Hmac.end Sign.write Sign.end Verify.write Verify.end`]: {},
    [`zlib.gzip zlib.deflate zlib.deflateRaw zlib.brotliCompress zlib.gunzip zlib.inflate zlib.inflateRaw zlib.unzip
      zlib.brotliDecompress`]: { reads: ["0"] },
    "internal.pipeline Stream.pipeline stream.pipeline stream/promises.pipeline": { reads: ["0"] },
    // Each new connection reads them again.
    "new Agent": { keeps: ["0.key", "0.pfx", "0.cert", "0.ca"] },
  },
  properties: {
    "Process.env": { sends: "environment" },
    "Process.title": { sends: "command" },
    "ServerResponse.statusMessage": { sends: "response" },
  },
};
