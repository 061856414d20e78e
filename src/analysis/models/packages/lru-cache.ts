import type { Model } from "../model.js";

export const lruCache: Model = {
  packages: ["lru-cache"],
  majors: { "lru-cache": [10, 11] },
  calls: {
    "new LRUCache": { collects: [] },
    "LRUCache.set": { entry: "set", returns: ["this"] },
    "LRUCache.get LRUCache.peek": { entry: "get" },
    "LRUCache.delete": { entry: "delete" },
    "LRUCache.clear": { entry: "clear" },
    "LRUCache.has LRUCache.getRemainingTTL": { uses: true },
    // These keep the key, beside what the cache computes for it.
    "LRUCache.fetch LRUCache.forceFetch LRUCache.memo": { stores: ["this", "0"] },
    "LRUCache.load": { stores: ["this", "0.*"] },
    "LRUCache.forEach LRUCache.rforEach": { calls: ["0", "this.*.1", "this.*.0"] },
    "LRUCache.keys LRUCache.rkeys": { collects: ["this.*.0"] },
    "LRUCache.values LRUCache.rvalues": { collects: ["this.*.1"] },
    "LRUCache.entries LRUCache.rentries": { collects: ["this.*"] },
    "LRUCache.*": { copies: ["this"] },
  },
};
