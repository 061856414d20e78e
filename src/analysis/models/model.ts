// The format in which a package, or the standard library, says what its functions do with their arguments.

/**
 * A value in a call: an argument's index, `1+` for that argument and the rest, `this` (the function itself where there
 * is no receiver), `callee`, `result` for what the callback returns, or `outside` for somewhere that outlives any scope.
 *
 * Keys may follow: `1.headers`, `*` for any element or property, `!headers` for any but that, `#elements` for those of
 * an array, `#keys` for computed keys, `[1]` for the keys that argument 1 and those after it name, and `[^1]` for all
 * but those. In a holding, `#literals` is the parts for which the receiver, a schema, wants a literal or an enum.
 * `a,b` is both, and `a|b` is `b` where `a` is not given.
 */
export type Source = string;

/** Somewhere that others can read. */
export type Channel = "command" | "environment" | "file" | "response" | "telemetry" | "key" | "browser";

/**
 * If one of `from` has the value, the result or the error is a holder. Each lists the properties that hold, as paths
 * such as `response.config.headers`; the others are clean. The object and all on the way to a path may not be logged.
 * With an empty list, no property holds but the object as a whole does. The path `""` makes every property hold.
 */
export interface Holding {
  readonly from: readonly Source[];
  /** What the call returns, or what its promise gives. */
  readonly result?: readonly string[];
  /** What its promise rejects with; without a promise, what its callback gets first, or what it throws. */
  readonly error?: readonly string[];
  /** What the result gives to the listeners of its `error` event. */
  readonly emitted?: readonly string[];
  /**
   * With `receiver`, that object becomes the holder that `result` describes. With `builder`, the result is a query that
   * holds until it is awaited, and whose rows are clean.
   */
  readonly as?: "receiver" | "builder";
  /** It does not apply where argument 0 is written with such a start. */
  readonly unlessStartsWith?: RegExp;
  /** The path of a property that printing skips, so that what is before it may be logged. `""` hides all. */
  readonly hiddenAt?: string | undefined;
}

/** The key under which a builder has what calls whose results were dropped have added to it. */
export const STATEMENT = "(statement)";

export interface Sending {
  readonly channel: Channel;
  readonly values: readonly Source[];
  /** Safe if a literal `mode` shuts out group and others, here or where the file was opened. */
  readonly unlessPrivate?: true;
}

/** The standard functions that call a function, or reach a property, in a roundabout way. */
// prettier-ignore
export type Intrinsic =
  | "call" | "apply" | "bind" | "reflect apply" | "reflect construct" | "proxy"
  | "get" | "set" | "delete" | "define" | "define all" | "create" | "set prototype"
  | "assign" | "entries" | "from entries" | "clone" | "stringify" | "string" | "view" | "abort";

/** What one function does. The result is clean unless a field says otherwise. */
export interface Behaviour {
  /** A safe use. Callbacks are run with clean arguments, as they are with `logs`, `sends` and `holds`. */
  readonly uses?: true;
  /** The result is a string or an object made from these, all of which carries. */
  readonly copies?: readonly Source[];
  /** The same, for holders that give back what they were made from, hidden or not. */
  readonly reveals?: readonly Source[];
  /** Puts these into an object. */
  readonly stores?: readonly [into: Source, ...values: Source[]];
  /** Copies the properties of these into an object, each under its key. */
  readonly assigns?: readonly [into: Source, ...objects: Source[]];
  /** Writes a stream into the streams that it is given, which may be logs or channels. */
  readonly pipes?: Source;
  /** Writes these to a log; `true` is every argument. */
  readonly logs?: true | readonly Source[];
  readonly holds?: readonly Holding[];
  readonly sends?: Sending;
  /** Sends these to a language model, which is an unsafe channel too. */
  readonly prompts?: readonly Source[];

  /** The result is one of these, with its parts kept apart. */
  readonly returns?: readonly Source[];
  /** The result is a new collection of these. */
  readonly collects?: readonly Source[];
  /** The result is a new object with these properties. A key may be a path; `a.*` takes the source's properties. */
  readonly makes?: Readonly<Record<string, Source>>;
  /** With `makes`: each property is a copy in another form, all of which carries. */
  readonly flattens?: true;
  /** The result is a new object with the properties of these. A last `[1]` or `[^1]` chooses the properties. */
  readonly merges?: readonly Source[];
  /** The result is an error that is made from all the arguments. */
  readonly makesError?: true;
  /** The result is argument 0 with guarded values masked. That clears a holder; nothing proves that a carrier is guarded. */
  readonly masks?: true;
  /** These go to code that is not followed from here, as what is sent to a generator does. */
  readonly loses?: readonly Source[];
  /** What it may throw is made from these. */
  readonly throws?: readonly Source[];
  /** With `copies`: they are made into text as a template does it, so that of an error only the message counts. */
  readonly asText?: true;
  /** The result is a new collection of `[key, value]` pairs. */
  readonly pair?: readonly [key: Source | undefined, value: Source];
  /** A collection of entries that are told apart by literal keys. Argument 0 is the key, and 1 the value. */
  readonly entry?: "get" | "set" | "append" | "delete" | "clear" | "construct" | "insert" | "compute";
  readonly ignoresCase?: true;

  /** Calls a function before it returns, with these arguments. */
  readonly calls?: readonly [callback: Source, ...args: (Source | undefined)[]];
  /** What that function gets as `this`. */
  readonly on?: Source;
  /** That function gets the call's own arguments from this index on. */
  readonly passes?: number;
  /**
   * The result is a function that runs argument 0: at once, with a `cache` that keeps the first argument and the
   * result, `once` and keeping the result, `later` and keeping all arguments, `promisified`, with a last argument
   * that settles a promise, or `callbackified`, with a last argument that gets the outcome.
   */
  readonly wraps?: "plainly" | "cache" | "once" | "later" | "promisified" | "callbackified";
  /** Keeps its arguments for a callback that runs later. With `listeners`, its other arguments are trusted. */
  readonly defers?: "once" | "repeatedly" | "listeners";
  /** With `defers`: argument 0 names an event, and argument 1 is its listener. */
  readonly listens?: true;
  /** Gives its arguments to the listeners: of the event that it names, of any, or of `message`. Or awaits an event. */
  readonly event?: "emit" | "dispatch" | "message" | "await";
  /** Makes a stream, writes argument 0 to one, makes it readable there, or reads all of argument 0. */
  readonly stream?: "construct" | "write" | "push" | "drain";
  /** The analysis of values has code of its own for it. Other fields then only tell that of masks what it does. */
  readonly intrinsic?: Intrinsic;
  /** Ends the timer that it is given, or removes the listener. */
  readonly cancels?: true;
  readonly promise?: "then" | "catch" | "finally" | "reject" | "executor" | "resolvers" | "all" | "settle" | "any";
  /** For a standard function without an entry: the language's copy what they get, and the platform's go by signature. */
  readonly unlisted?: "language" | "platform";
}

/** What a property does that is more than a plain field. */
export interface Property {
  /** Reading it gives text made from these. With none, it is clean unless it was assigned. */
  readonly reads?: readonly Source[];
  /** It is another view of the same contents, as a buffer's `buffer` is. */
  readonly isView?: true;
  /** Assigning to it replaces these other properties. */
  readonly replaces?: readonly string[];
  /** What is assigned to it, or put into it, goes there. */
  readonly sends?: Channel;
}

/** What a function does with the memory of bytes that it is given. With neither field, it is done as it returns. */
export interface Borrowing {
  /** It reads these until its promise settles, its callback runs or its stream has finished. */
  readonly reads?: readonly Source[];
  /** Its result reads these for as long as it is used. */
  readonly keeps?: readonly Source[];
}

/**
 * Each key is a list of names, with spaces between. A name is that of a declaration in the package: `sign` for a
 * function or a variable, `new Owner`, `Owner.member`, or `Owner()` for a call signature or a function type. The owner
 * is the nearest class, interface, type alias, variable or namespace; what is in a namespace also goes by its own name.
 *
 * A call is looked up by the receiver's type and those that it extends, then by the declaration of the name that is
 * called, then by that of the signature. After those come `Owner.*` and last `*`. What has no entry is unknown.
 */
export interface Model {
  /** Where the declarations are, with `@types/` left out: `express-serve-static-core`, `@octokit/*`. */
  readonly packages: readonly string[];
  /**
   * For each package, the major versions that were tested. Another may print what these hide, and may have functions
   * that no entry matches. So there `hiddenAt` does not apply, and nor does `*`, unless all that it does is to copy.
   */
  readonly majors?: Readonly<Record<string, readonly number[]>>;
  readonly calls: Readonly<Record<string, Behaviour>>;
  /** Entries for one major and all before it, which are added or replace those of the same name. The newest first. */
  readonly older?: readonly { readonly upTo: number; readonly calls: Readonly<Record<string, Behaviour>> }[];
  readonly properties?: Readonly<Record<string, Property>>;
  readonly borrows?: Readonly<Record<string, Borrowing>>;
  /** The classes and type guards that every error in `holds` passes, so that where one fails it is another error. */
  readonly errorTests?: readonly string[];
}
