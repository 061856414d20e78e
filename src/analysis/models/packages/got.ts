import type { Holding, Model, Source } from "../model.js";

/** Each of these options, whether it is given to the call or to `extend`. */
const given = (...names: string[]): Source[] =>
  names.flatMap((name) => [`0+.${name}`, `this.defaults.options.${name}`]);

/** All of these end up in the URL, which an error's message repeats. */
const inUrl = ["0.url", ...given("prefixUrl", "searchParams", "username", "password")];

const sent = ["request", "req"];
const failed = ["request", "response.request", "response.req"];

const request: Holding[] = [
  {
    from: inUrl,
    result: ["url", "requestUrl", ...sent],
    error: [
      ...["message", "stack", "response.url", "response.requestUrl", ...failed],
      ...["options.url", "options.prefixUrl", "options.searchParams", "options.username", "options.password"],
    ],
  },
  { from: given("headers", "username", "password"), result: sent, error: ["options.headers", ...failed] },
  { from: ["0+.body", "0+.json", "0+.form"], result: sent, error: ["options.body", ...failed] },
];

export const got: Model = {
  packages: ["got"],
  majors: { got: [13, 14] },
  calls: {
    "GotRequestFunction()": { holds: request },
    "GotPaginate.all": { holds: request.map(({ from, error }) => ({ from, error })) },
    "GotStreamFunction()": {
      holds: [
        {
          from: inUrl,
          result: ["options", "requestUrl"],
          emitted: ["message", "stack", "options", "request", "response"],
        },
        { from: given("headers"), result: ["options"], emitted: ["options", "request", "response"] },
      ],
    },
    "new Options": { copies: ["0+"] },
    "Got.extend": {
      holds: ["prefixUrl", "searchParams", "username", "password", "headers"].map((name) => ({
        from: given(name),
        result: [`defaults.options.${name}`],
      })),
    },
    "*": { uses: true },
  },
  errorTests: ["RequestError"],
};
