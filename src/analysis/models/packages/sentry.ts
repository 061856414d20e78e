import type { Model, Sending } from "../model.js";

const everything: Sending = { channel: "telemetry", values: ["0+"] };

export const sentry: Model = {
  packages: ["@sentry/*"],
  majors: { "@sentry/*": [10, 11] },
  calls: {
    "captureException captureMessage captureEvent captureFeedback captureCheckIn addBreadcrumb": { sends: everything },
    "setContext setExtra setExtras setTag setTags setAttribute setAttributes setUser": { sends: everything },
    "Scope.* Span.* Client.captureException Client.captureMessage Client.captureEvent": { sends: everything },
    // `Sentry.logger` and `Sentry.metrics`.
    "trace debug info warn error fatal count gauge distribution": { sends: everything },
    startInactiveSpan: { sends: everything },
    "startSpan startSpanManual withMonitor": {
      sends: { channel: "telemetry", values: ["0"] },
      calls: ["1"],
      returns: ["result"],
    },
    "withScope withIsolationScope withActiveSpan continueTrace startNewTrace suppressTracing": {
      calls: ["1|0"],
      returns: ["result"],
    },
    // The DSN is a use.
    init: { sends: { channel: "telemetry", values: ["0.initialScope", "0.release", "0.environment"] } },
    // The rest are helpers such as `normalize` and `fmt`, and integrations that keep their options.
    "*": { holds: [{ from: ["0+"], result: [""] }] },
  },
};
