import type { Model } from "../model.js";

// `NextResponse` extends `Response`, whose model covers its constructor, `json` and `redirect`.
export const next: Model = {
  packages: ["next"],
  majors: { next: [16] },
  calls: {
    // A rewrite's URL and the headers of its request stay on the server.
    "NextResponse.next": { sends: { channel: "response", values: ["0.headers"] } },
    "NextResponse.rewrite": { sends: { channel: "response", values: ["1.headers"] } },
    "redirect permanentRedirect ResponseCookies.set": { sends: { channel: "response", values: ["0+"] } },
  },
};
