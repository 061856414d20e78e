import type { Model } from "../model.js";

/** Functions of `_`, which `lodash-es` and the modules such as `lodash/pick` export too. */
const named = (names: string): string => names.replaceAll(/\w+/g, "LoDashStatic.$&");

const eachElement = ["1", "0.*", "0.#keys", "0"] as const;

export const lodash: Model = {
  packages: ["lodash", "lodash-es"],
  majors: { lodash: [3, 4], "lodash-es": [4] },
  calls: {
    // Objects
    [named("clone cloneDeep toPlainObject")]: { merges: ["0"] },
    [named("pick")]: { merges: ["0.[1]"] },
    [named("omit")]: { merges: ["0.[^1]"] },
    [named("pickBy omitBy")]: { calls: eachElement, merges: ["0"] },
    [named("get result")]: { returns: ["0.[1]", "2"] },
    [named("keys keysIn")]: { collects: ["0.#keys"] },
    [named("values valuesIn")]: { collects: ["0.*"] },
    [named("merge mergeWith assign assignIn assignWith extend defaults defaultsDeep")]: {
      assigns: ["0", "1+"],
      returns: ["0"],
    },
    [named("set setWith")]: { stores: ["0", "1", "2"], returns: ["0"] },

    // Collections
    [named("map flatMap mapValues")]: { calls: eachElement, collects: ["result"] },
    [named("forEach each forEachRight forOwn forIn")]: { calls: eachElement, returns: ["0"] },
    [named("filter reject uniqBy sortBy orderBy")]: { calls: eachElement, collects: ["0.*"] },
    [named("find findLast minBy maxBy")]: { calls: eachElement, returns: ["0.*"] },
    [named("some every findIndex sumBy")]: { calls: eachElement },
    [named("groupBy keyBy partition mapKeys")]: { calls: eachElement, copies: ["0", "result"] },
    [named("reduce reduceRight")]: { calls: ["1", "result,2|0.*", "0.*"], returns: ["result", "2|0.*"] },
    [named("head first last nth sample")]: { returns: ["0.*"] },
    // What is searched for does not end up in the result.
    [named("without difference split trim trimStart trimEnd")]: { copies: ["0"] },
    [named("replace")]: { copies: ["0", "2"] },
    [named("times")]: { calls: ["1"], collects: ["result"] },
    [named("tap")]: { calls: ["1", "0"], returns: ["0"] },
    [named("identity")]: { returns: ["0"] },

    // Functions
    [named("memoize")]: { wraps: "cache" },
    [named("once")]: { wraps: "once" },
    [named("debounce throttle")]: { wraps: "later" },
    [named("delay defer")]: { defers: "once" },
    [named("attempt")]: { calls: ["0", "1", "2", "3+"], returns: ["result"] },
    [named("noop")]: { uses: true },

    // A step of a chain
    "Collection.* CollectionChain.* Object.* ObjectChain.*": { calls: ["0", "this"], copies: ["this", "0+", "result"] },

    "*": { copies: ["this", "0+"] },
  },
};
