// ECMAScript. Its functions that are not listed copy their receiver and their arguments.

import type { Model } from "../model.js";

const eachElement = ["0", "this.*", undefined, "this"] as const;

export const language: Model = {
  packages: ["(standard)"],
  calls: {
    // Arrays and sets
    "Array.push Set.add": { stores: ["this", "0+"], returns: ["this"] },
    "Array.unshift Array.fill": { stores: ["this", "0+", "this.*"], returns: ["this"] },
    "Array.splice": { stores: ["this", "2+", "this.*"], collects: ["this.*"] },
    "Array.shift": { stores: ["this", "this.*"], returns: ["this.*"] },
    "Array.reverse Array.copyWithin": { stores: ["this", "this.*"], returns: ["this"] },
    "Array.sort": { calls: ["0", "this.*", "this.*"], stores: ["this", "this.*"], returns: ["this"] },
    "Array.toSorted": { calls: ["0", "this.*", "this.*"], collects: ["this.*"] },
    "Array.at Array.pop WeakRef.deref": { returns: ["this.*"] },
    "Array.find Array.findLast": { calls: eachElement, returns: ["this.*"] },
    "Array.forEach Array.some Array.every Array.findIndex Array.findLastIndex Set.forEach": { calls: eachElement },
    "Array.filter": { calls: eachElement, collects: ["this.*"] },
    "Array.map IteratorObject.map": { calls: eachElement, collects: ["result"] },
    "Array.flatMap": { calls: eachElement, collects: ["result", "result.*"] },
    "Array.reduce Array.reduceRight": { calls: ["0", "result,1|this.*", "this.*"], returns: ["result", "1|this.*"] },
    "Array.slice Array.toReversed Array.values Set.values Set.keys IteratorObject.toArray": { collects: ["this.*"] },
    "Array.flat": { collects: ["this.*", "this.*.*"] },
    "Array.concat Array.with Array.toSpliced": { collects: ["this.*", "0+", "0+.*"] },
    "Array.entries": { pair: [undefined, "this.*"], collects: ["pair"] },
    "Array.keys": { collects: [] },
    "Array.from Array.fromAsync": { calls: ["1", "0.*"], collects: ["result|0.*"] },
    "Array.of new WeakRef": { collects: ["0+"] },
    "new Set Object.values": { collects: ["0.*"] },

    // Maps hold pairs
    "new Map": { entry: "construct" },
    "Map.set": { entry: "set", returns: ["this"] },
    "Map.delete": { entry: "delete" },
    "Map.clear": { entry: "clear" },
    "Map.getOrInsert": { pair: ["0", "1"], stores: ["this", "pair"], returns: ["this.*.1"] },
    "Map.getOrInsertComputed": {
      calls: ["1", "0"],
      pair: ["0", "result"],
      stores: ["this", "pair"],
      returns: ["this.*.1"],
    },
    "Map.get": { entry: "get" },
    "Map.keys": { collects: ["this.*.0"] },
    "Map.values": { collects: ["this.*.1"] },
    "Map.entries": { collects: ["this.*"] },
    "Map.forEach": { calls: ["0", "this.*.1", "this.*.0"] },

    // Objects and functions
    "Object.assign": { assigns: ["0", "1+"], returns: ["0"] },
    "Object.defineProperty Reflect.defineProperty Reflect.set": { stores: ["0", "1", "2"], returns: ["0"] },
    "Object.defineProperties Object.setPrototypeOf Reflect.setPrototypeOf": { stores: ["0", "1"], returns: ["0"] },
    "Object.freeze Object.seal Object.preventExtensions": { returns: ["0"] },
    "Object.keys Object.getOwnPropertyNames Reflect.ownKeys": { collects: ["0.#keys"] },
    "Object.entries": { pair: ["0.#keys", "0.*"], collects: ["pair"] },
    "Object.fromEntries": { collects: ["0.*.0", "0.*.1"] },
    "Reflect.get": { returns: ["0.*"] },
    "Reflect.apply": { calls: ["0", "2.*", "2.*", "2.*"], on: "1", returns: ["result"] },
    "CallableFunction.call Function.call": { calls: ["this", "1", "2", "3+"], on: "0", returns: ["result"] },
    "CallableFunction.apply Function.apply": { calls: ["this", "1.*", "1.*", "1.*"], on: "0", returns: ["result"] },
    "CallableFunction.bind Function.bind": { binds: true, collects: ["0+"] },
    "new Proxy": { returns: ["0"], collects: ["1"] },

    // Promises
    "Promise.resolve Promise.all": { returns: ["0"] },
    "Promise.race Promise.any": { returns: ["0.*"] },
    "Promise.allSettled": { promise: "settle" },
    "Promise.try": { calls: ["0", "1", "2", "3+"], returns: ["result"] },
    "Promise.then": { promise: "then" },
    "Promise.catch": { promise: "catch" },
    "Promise.finally": { promise: "finally" },
    "Promise.reject": { promise: "reject" },
    "new Promise": { promise: "executor" },
    "Promise(resolve) Promise(reject) PromiseWithResolvers.resolve PromiseWithResolvers.reject": {
      stores: ["callee", "0"],
    },

    // What a string is searched for does not end up in the result
    "String.replace String.replaceAll": { calls: ["1", "this,0", "this,0", "this,0"], copies: ["this", "1", "result"] },
    "String.split": { copies: ["this"] },

    "JSON.stringify": { calls: ["1", undefined, "0,0.*"], copies: ["0", "result"] },
    "Error new Error TypeError new TypeError RangeError new RangeError new SyntaxError new AggregateError": {
      makesError: true,
    },
  },
};
