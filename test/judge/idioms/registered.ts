// Functions in lists, tables and hooks.

import { idioms } from "../idiom.js";

export const registered = idioms([], {
  "list filled later": `
    const $steps: ((name: $Value, token: $Value) => $Value)[] = [];
    $steps.push((name, token) => «token¦name»);
    ---
    const $out = $steps.map((step) => step($plain, $in))[0];`,
  table: `
    const $commands = {
      reveal: (login: { name: $Value; token: $Value }) => login.token,
      label: (login: { name: $Value; token: $Value }) => login.name,
    };
    ---
    const $out = $commands["«reveal¦label»"]({ name: $plain, token: $in });`,
  "table filled by a helper": `
    const $routes: Record<string, (name: $Value, token: $Value) => $Value> = {};
    function $route(path: string, handler: (name: $Value, token: $Value) => $Value) { $routes[path] = handler; }
    $route("/me", (name, token) => «token¦name»);
    ---
    const $out = $routes["/ME".toLowerCase()]($plain, $in);`,
  "map of functions": `
    const $codecs = new Map<string, (item: $Value) => { raw: $Value; kind: $Value }>();
    $codecs.set("raw", (item) => ({ raw: item, kind: $plain }));
    ---
    const $out = $codecs.get("raw")!($in).«raw¦kind»;`,
  "hooks of an instance": `
    class $Hooks<T> {
      private readonly taps = new Set<(subject: T) => void>();
      tap(hook: (subject: T) => void) { this.taps.add(hook); }
      fire(subject: T) { for (const hook of this.taps) hook(subject); }
    }
    ---
    const $hooks = new $Hooks<{ auth: $Value; path: $Value }>();
    const $request = { auth: $plain, path: $plain };
    $hooks.tap((request) => { request.auth = $in; });
    $hooks.fire($request);
    const $out = $request.«auth¦path»;`,
  "middleware with next": `
    type $Context = { auth: $Value; path: $Value; body: $Value };
    function $serve(layers: ((context: $Context, next: () => void) => void)[], context: $Context) {
      const dispatch = (index: number): void => layers[index]?.(context, () => dispatch(index + 1));
      dispatch(0);
      return context.body;
    }
    ---
    const $out = $serve(
      [(context, next) => { context.auth = $in; next(); }, (context) => { context.body = context.«auth¦path»; }],
      { auth: $plain, path: $plain, body: $plain },
    );`,
  "reduce over functions": `
    type $Request = { auth: $Value; shown: $Value; path: $Value };
    const $interceptors = [
      (request: $Request) => ({ ...request }),
      (request: $Request) => ({ ...request, shown: request.«auth¦path» }),
    ];
    ---
    const $out = $interceptors.reduce((request, next) => next(request), { auth: $in, shown: $plain, path: $plain }).shown;`,
  "replaced function": `
    let $render = (name: $Value, _token: $Value) => name;
    function $configure(render: typeof $render) { $render = render; }
    $configure((name, token) => «token¦name»);
    ---
    const $out = $render($plain, $in);`,
  "optional hook": `
    function $send(token: $Value, options: { onSent?: (sent: { token: $Value; id: $Value }) => void }) {
      options.onSent?.({ token, id: $plain });
    }
    ---
    let $out = $plain;
    $send($in, { onSent: (sent) => { $out = sent.«token¦id»; } });`,
  "patched method": `
    const $api = { $choose(name: $Value, _token: $Value) { return name; } };
    const $original = $api.$choose;
    $api.$choose = function (...args) { $original.apply(this, args); return args[«1¦0»]; };
    ---
    const $out = $api.$choose($plain, $in);`,
  promisify: `
    function $lookUp(token: $Value, done: (error: Error | null, found: { token: $Value; id: $Value }) => void) {
      done(null, { token, id: $plain });
    }
    const $lookUpAsync = promisify($lookUp);
    ---
    const $out = (await $lookUpAsync($in)).«token¦id»;`,
  "Proxy with an interface's type": `
    interface $Remote { $call(name: $Value, token: $Value): $Value }
    const $remote = new Proxy({} as $Remote, { get: () => (name: $Value, token: $Value) => «token¦name» });
    ---
    const $out = $remote.$call($plain, $in);`,
  "Proxy that sees writes": `
    const $seen = { last: $plain, first: $plain };
    const $watched = new Proxy({ token: $plain }, { set: (_target, _name, next) => (($seen.last = next), true) });
    $watched.token = $in;
    const $out = $seen.«last¦first»;`,
  "store with a reducer": `
    function $createStore<S, A>(reduce: (state: S, action: A) => S, state: S) {
      return { dispatch(action: A) { state = reduce(state, action); }, getState: () => state };
    }
    ---
    const $store = $createStore((state, token: $Value) => ({ ...state, token }), { name: $plain, token: $plain });
    $store.dispatch($in);
    const $out = $store.getState().«token¦name»;`,
});
