import type { Holding, Model, Source } from "../model.js";

const given = (...names: string[]): Source[] => names.flatMap((name) => [`1.${name}`, `this.defaults.${name}`]);

const request = (...bodies: Source[]): Holding[] => [
  {
    from: ["0.url", ...given("prefixUrl", "searchParams")],
    result: ["url"],
    error: ["message", "stack", "request", "response.url", "options"],
  },
  { from: [...given("headers"), ...bodies], error: ["request", "options"] },
];

export const ky: Model = {
  packages: ["ky"],
  majors: { ky: [1] },
  calls: {
    "KyInstance.get KyInstance.head": { holds: request() },
    "KyInstance() KyInstance.post KyInstance.put KyInstance.patch KyInstance.delete": {
      holds: request("1.json", "1.body"),
    },
    // An instance keeps its options in a closure, which `defaults` stands for.
    "KyInstance.create KyInstance.extend": {
      holds: ["prefixUrl", "searchParams", "headers"].map((name) => ({
        from: [`0.${name}`],
        result: [`defaults.${name}`],
        hiddenAt: "defaults",
      })),
    },
  },
};
