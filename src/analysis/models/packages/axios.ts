import type { Holding, Model, Source } from "../model.js";

const SETTINGS = ["baseURL", "headers", "params", "auth", "proxy", "httpsAgent"];

/** Version 0 puts a proxy's credentials among the headers. */
const sourcesOf = (name: string, ...configs: Source[]): Source[] =>
  configs.flatMap((config) => (name === "headers" ? [`${config}.headers`, `${config}.proxy`] : `${config}.${name}`));

/** A response and an error keep each setting in `config`, and the client's `defaults` are merged into it. */
const setting = (name: string, from: readonly Source[], ...others: string[]): Holding => ({
  from,
  result: [`config.${name}`, ...others],
  error: [`config.${name}`, `response.config.${name}`, ...others, ...others.map((path) => `response.${path}`)],
});

const request = (config: Source, url: Source, ...data: Source[]): Holding[] => [
  setting("url", [url], "request"),
  ...data.map((source) => setting("data", [source])),
  ...SETTINGS.map((name) => setting(name, sourcesOf(name, config, "this.defaults"), "request")),
];

// Each of the two `interceptors` stands for what its functions are given: a config, and a response or an error.
const client = (...configs: Source[]): Holding[] =>
  SETTINGS.map((name) => ({
    from: sourcesOf(name, ...configs),
    result: [
      `defaults.${name}`,
      `interceptors.request.${name}`,
      ...[`config.${name}`, `response.config.${name}`, "request", "response.request"].map(
        (path) => `interceptors.response.${path}`,
      ),
    ],
  }));

export const axios: Model = {
  packages: ["axios"],
  majors: { axios: [0, 1] },
  calls: {
    "AxiosInstance() Axios.request": { holds: request("0+", "0.url", "0+.data") },
    "Axios.get Axios.delete Axios.head Axios.options": { holds: request("1", "0", "1.data") },
    "Axios.post Axios.put Axios.patch Axios.query": { holds: request("2", "0", "1") },
    // A form is a stream, which has been read by then.
    "Axios.postForm Axios.putForm Axios.patchForm": { holds: request("2", "0") },
    "AxiosInstance.create": { holds: client("0", "this.defaults") },
    "create new Axios": { holds: client("0") },
    "AxiosError.toJSON": { makes: { config: "this.config" } },
    "Axios.getUri": { copies: ["0+.url", "0+.baseURL", "0+.params", "this.defaults.baseURL", "this.defaults.params"] },
    "new AxiosHeaders AxiosHeaders.from AxiosHeaders.concat toFormData formToJSON mergeConfig": {
      copies: ["this", "0+"],
    },
    "AxiosHeaders.set AxiosHeaders.setAuthorization": { stores: ["this", "0+"], returns: ["this"] },
    "AxiosHeaders.get": { returns: ["this.[0]"] },
    "AxiosHeaders.getAuthorization AxiosHeaders.toJSON AxiosHeaders.toString": { copies: ["this"] },
    "AxiosInterceptorManager.use": { stores: ["this", "0+"], calls: ["0,1", "this"] },
    all: { returns: ["0"] },
    "AxiosHeaders.*": { stores: ["this", "0+"], copies: ["this"] },
    "*": { uses: true },
  },
  borrows: {
    "AxiosInstance() Axios.request": { reads: ["0+.data", "0+.httpsAgent"] },
    "Axios.post Axios.put Axios.patch": { reads: ["1", "2.httpsAgent"] },
  },
  errorTests: ["isAxiosError", "AxiosError"],
  older: [
    {
      upTo: 0,
      calls: {
        "AxiosStatic.create": { holds: client("0") },
        "AxiosStatic.toFormData AxiosStatic.formToJSON": { copies: ["0+"] },
        "AxiosStatic.all": { returns: ["0"] },
      },
    },
  ],
};
