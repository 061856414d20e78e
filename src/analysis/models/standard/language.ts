// ECMAScript. Its functions that are not listed copy their receiver and their arguments.

import type { Model } from "../model.js";

const EACH = "this.#elements";
const eachElement = ["0", EACH, undefined, "this"] as const;

export const language: Model = {
  packages: ["(standard)"],
  calls: {
    // Arrays and sets
    "Array.push Set.add": { stores: ["this", "0+"], returns: ["this"] },
    "Array.unshift Array.fill": { stores: ["this", "0+", EACH], returns: ["this"] },
    "Array.splice": { stores: ["this", "2+", EACH], collects: [EACH] },
    "Array.shift": { stores: ["this", EACH], returns: [EACH] },
    "Array.reverse Array.copyWithin": { stores: ["this", EACH], returns: ["this"] },
    "Array.sort": { calls: ["0", EACH, EACH], stores: ["this", EACH], returns: ["this"] },
    "Array.toSorted": { calls: ["0", EACH, EACH], collects: [EACH] },
    "Array.at Array.pop WeakRef.deref": { returns: [EACH] },
    "Array.find Array.findLast IteratorObject.find": { calls: eachElement, on: "1", returns: [EACH] },
    [`Array.forEach Array.some Array.every Array.findIndex Array.findLastIndex Set.forEach
      IteratorObject.forEach IteratorObject.some IteratorObject.every`]: { calls: eachElement, on: "1" },
    "Array.filter IteratorObject.filter": { calls: eachElement, on: "1", collects: [EACH] },
    "Array.map IteratorObject.map": { calls: eachElement, on: "1", collects: ["result"] },
    "Array.flatMap IteratorObject.flatMap": { calls: eachElement, on: "1", collects: ["result", "result.#elements"] },
    "Array.reduce Array.reduceRight IteratorObject.reduce": {
      calls: ["0", `result,1|${EACH}`, EACH],
      returns: ["result", `1|${EACH}`],
    },
    [`Array.slice Array.toReversed Array.values Array.[iterator] Set.values Set.keys Set.[iterator] Map.[iterator]
      IteratorObject.toArray IteratorObject.take IteratorObject.drop`]: { collects: [EACH] },
    "Array.flat": { collects: [EACH, `${EACH}.#elements`] },
    "Array.concat Array.with Array.toSpliced": { collects: [EACH, "0+", "0+.#elements"] },
    "Set.union Set.symmetricDifference": { collects: [EACH, "0.#elements"] },
    "Set.intersection Set.difference": { collects: [EACH] },
    "Array.entries": { pair: [undefined, EACH] },
    "Set.entries": { pair: [EACH, EACH] },
    "Array.keys": { collects: [] },
    "Array.from Array.fromAsync": { calls: ["1", "0.#elements"], collects: ["result|0.#elements"] },
    "Array.of new Array new WeakRef": { collects: ["0+"] },
    "new Set Iterator.from": { collects: ["0.#elements"] },
    "Object.values": { collects: ["0.*"] },

    // Iterators
    "Iterator.next AsyncIterator.next Generator.next AsyncGenerator.next": { makes: { value: EACH }, loses: ["0"] },

    // Maps hold pairs
    "new Map": { entry: "construct" },
    "Map.set": { entry: "set", returns: ["this"] },
    "Map.delete": { entry: "delete" },
    "Map.clear": { entry: "clear" },
    "Map.getOrInsert": { entry: "insert" },
    "Map.getOrInsertComputed": { entry: "compute" },
    "Map.get": { entry: "get" },
    "Map.keys": { collects: [`${EACH}.0`] },
    "Map.values": { collects: [`${EACH}.1`] },
    "Map.entries": { collects: [EACH] },
    "Map.forEach": { calls: ["0", `${EACH}.1`, `${EACH}.0`] },

    // Objects and functions
    "Object.assign": { intrinsic: "assign", returns: ["0"] },
    "Object.defineProperty Reflect.defineProperty": { intrinsic: "define" },
    "Object.defineProperties": { intrinsic: "define all" },
    "Object.create": { intrinsic: "create" },
    "Object.setPrototypeOf Reflect.setPrototypeOf": { intrinsic: "set prototype" },
    "Object.freeze Object.seal Object.preventExtensions": { returns: ["0"] },
    "Object.keys Object.getOwnPropertyNames Reflect.ownKeys": { collects: ["0.#keys"] },
    "Object.getPrototypeOf Reflect.getPrototypeOf Object.getOwnPropertySymbols": { uses: true },
    "Object.entries": { intrinsic: "entries" },
    "Object.fromEntries": { intrinsic: "from entries" },
    "Reflect.get": { intrinsic: "get" },
    "Reflect.set": { intrinsic: "set" },
    "Reflect.deleteProperty": { intrinsic: "delete" },
    "Reflect.apply": { intrinsic: "reflect apply" },
    "Reflect.construct": { intrinsic: "reflect construct" },
    "CallableFunction.call Function.call": { intrinsic: "call" },
    "CallableFunction.apply Function.apply": { intrinsic: "apply" },
    "CallableFunction.bind Function.bind": { intrinsic: "bind" },
    "new Proxy": { intrinsic: "proxy" },

    // Promises
    "Promise.resolve": { returns: ["0"] },
    "Promise.all": { promise: "all" },
    "Promise.race": { returns: ["0.#elements"] },
    "Promise.any": { promise: "any" },
    "Promise.allSettled": { promise: "settle" },
    "Promise.try": { calls: ["0"], passes: 1, returns: ["result"] },
    "Promise.then": { promise: "then" },
    "Promise.catch": { promise: "catch" },
    "Promise.finally": { promise: "finally" },
    "Promise.reject": { promise: "reject" },
    "new Promise": { promise: "executor" },
    "Promise.withResolvers": { promise: "resolvers" },
    // Where it is not known which promise they settle.
    "Promise(resolve) Promise(reject) PromiseWithResolvers.resolve PromiseWithResolvers.reject": {
      stores: ["callee", "0"],
    },

    // What a string is searched for does not end up in the result
    "String.replace String.replaceAll": {
      calls: ["1", "this,0", "this,0", "this,0"],
      copies: ["this", "1", "result"],
      asText: true,
    },
    "String.split": { copies: ["this"] },
    String: { intrinsic: "string", copies: ["0"] },

    "JSON.stringify": { intrinsic: "stringify", copies: ["0"] },
    [`Error new Error TypeError new TypeError RangeError new RangeError new SyntaxError new EvalError new URIError
      new ReferenceError new AggregateError`]: { makesError: true },
  },
};
