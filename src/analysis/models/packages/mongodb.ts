import type { Behaviour, Holding, Model } from "../model.js";

// A client prints its credentials masked, though they can be read.
const client: Holding[] = [
  { from: ["0", "1.auth"], result: ["options.credentials.password"], hiddenAt: "options.credentials.password" },
];

const printedClient: Holding[] = [{ from: ["0", "1.auth"], result: ["options.credentials"] }];
const leadsToClient: Behaviour = { holds: [{ from: ["this"], result: [] }] };

const CURSOR_STEPS = "sort limit skip project batchSize maxTimeMS".replaceAll(/\w+/g, "FindCursor.$&");

export const mongodb: Model = {
  packages: ["mongodb"],
  majors: { mongodb: [5, 6, 7] },
  calls: {
    "new MongoClient": { holds: client },
    // One name for the static method and the instance's.
    "MongoClient.connect": { holds: client, returns: ["this"] },
    "MongoClient.withSession": { calls: ["1|0"], returns: ["result"] },
    "ClientSession.withTransaction": { calls: ["0"], returns: ["result"] },
    "Collection.find Collection.aggregate": { holds: [{ from: ["0"], result: [] }] },
    [CURSOR_STEPS]: { returns: ["this"] },
    "*": { uses: true },
  },
  older: [
    {
      upTo: 6,
      calls: {
        "new MongoClient": { holds: printedClient },
        "MongoClient.connect": { holds: printedClient, returns: ["this"] },
        "MongoClient.db Db.collection": leadsToClient,
        "Collection.find Collection.aggregate": { holds: [{ from: ["0", "this"], result: [] }] },
      },
    },
  ],
};
