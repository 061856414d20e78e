import type { Model } from "../model.js";

export const opentelemetry: Model = {
  packages: ["@opentelemetry/api"],
  majors: { "@opentelemetry/api": [0, 1] },
  calls: {
    "Span.* Tracer.startSpan Logger.emit": { sends: { channel: "telemetry", values: ["0+"] } },
    "Tracer.startActiveSpan": {
      sends: { channel: "telemetry", values: ["0", "1.attributes", "1.links"] },
      calls: ["3|2|1"],
      returns: ["result"],
    },
    [`Counter.add UpDownCounter.add Gauge.record Histogram.record ObservableResult.observe
      BatchObservableResult.observe`]: { sends: { channel: "telemetry", values: ["0+"] } },
    // Baggage and trace state go out with every traced request.
    "createBaggage Baggage.setEntry createTraceState TraceState.set": {
      sends: { channel: "telemetry", values: ["0+"] },
    },
    "DiagLogFunction()": { logs: true },
    "TraceAPI.getTracer MetricsAPI.getMeter Meter.*": { sends: { channel: "telemetry", values: ["0+"] } },
    "createContextKey baggageEntryMetadataFromString": { copies: ["0"] },
    "TraceAPI.setSpan TraceAPI.deleteSpan PropagationAPI.setBaggage PropagationAPI.deleteBaggage": { returns: ["0"] },
    "Context.setValue Context.getValue Context.deleteValue": { copies: ["this", "1"] },
    "ContextAPI.with": { calls: ["1", "3", "4", "5+"], on: "2", returns: ["result"] },
    "*": { uses: true },
  },
};
