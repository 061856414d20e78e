import type { Holding, Model } from "../model.js";

// A client prints its credentials masked, though they can be read.
const client: Holding[] = [
  { from: ["0", "1.auth"], result: ["options.credentials.password"], hiddenAt: "options.credentials.password" },
];

export const mongodb: Model = {
  packages: ["mongodb"],
  calls: {
    "new MongoClient": { holds: client },
    // One name for the static method and the instance's.
    "MongoClient.connect": { holds: client, returns: ["this"] },
    "MongoClient.withSession": { calls: ["1|0"], returns: ["result"] },
    "ClientSession.withTransaction": { calls: ["0"], returns: ["result"] },
    "*": { uses: true },
  },
};
