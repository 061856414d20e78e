// The headers of a response.

import { isObject } from "../objects/read.js";
import { adviceFor } from "./bodies.js";
import type { Scanner } from "./scanner.js";

/** What a warning calls a response. The query may have a visitor's own secrets in it. */
export function routeOf(method = "a request", url = ""): string {
  return `the response to ${method} ${url.replace(/[?#].*/s, "")}`.trimEnd();
}

/** Masks a whole head, or the values in an object or a list of headers. What it is given is not changed. */
export function maskHeaders<Headers>(scanner: Scanner, headers: Headers, place: () => string): Headers {
  if (typeof headers === "string") {
    const masked = scanner.redact(headers);
    if (masked !== headers) scanner.warn(place(), `is masked there. ${adviceFor({ target: undefined })}`);
    return masked;
  }
  if (!isObject(headers)) return headers;
  let copy: object | undefined;
  for (const [name, value] of Object.entries(headers as Record<string, unknown>)) {
    // Node turns a URL, or any other object, into its text.
    const given = isObject(value) && !Array.isArray(value) && "toString" in value ? (value as URL).toString() : value;
    const masked = maskHeaders(scanner, given, place);
    if (masked !== given)
      Reflect.set((copy ??= Object.assign(Array.isArray(headers) ? [] : {}, headers)), name, masked);
  }
  return (copy ?? headers) as Headers;
}
