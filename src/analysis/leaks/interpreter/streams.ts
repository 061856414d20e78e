// Streams of both kinds. One keeps all that is written to it as its elements, and gives that to its own functions.
//
//   const pipe = new PassThrough();
//   pipe.end(key);
//   console.log(await text(pipe));

import { LISTENERS, RESOLVED, TARGET, UNKNOWN_INDEX } from "../heap/keys.js";
import type { Site } from "../heap/trails.js";
import { changed, join, joinAll, NOTHING, objectsValue, objectValue, taintValue, type Value } from "../heap/values.js";
import { callAt, type Frame, type Invocation } from "./frame.js";
import { promiseAt, runAgainLater, settled } from "./promises.js";
import { callBack, copyResult, functionsIn, madeBy, type BodilessCall } from "./results.js";
import { elementsOf, show } from "./showing.js";
import { store } from "./stores.js";

/** The key under which a stream has the object with its `write`, `transform` and so on. */
const OPTIONS = "(stream options)";
const CONSUMERS = ["write", "transform"];
const PRODUCERS = ["start", "pull", "read", "flush", "final"];

export function chunksOf(frame: Frame, stream: Value, site: Site): Value {
  return settled(frame, elementsOf(frame, stream, site)).value;
}

/** A function that puts its last argument into a stream, such as the `callback` of a `transform`. */
function pusherFor(frame: Frame, call: Invocation, stream: Value): Value {
  const pusher = madeBy(frame, call, "pusher");
  pusher.traits.builtin = "push";
  frame.heap.addToCell(pusher, TARGET, stream);
  return objectValue(pusher);
}

/** Makes chunks readable. */
export function pushChunks(frame: Frame, call: Invocation, stream: Value, chunks: Value): void {
  store(frame, objectsValue(stream.objects), UNKNOWN_INDEX, chunks, call.site);
  const listeners = joinAll(stream.objects.map((object) => frame.heap.stored(object, `${LISTENERS}data`)));
  callBack(frame, call, listeners, [chunks]);
}

/** Writes chunks into a stream, and gives those that come out of it. In a pipeline, a function may be the stream. */
export function writeChunks(frame: Frame, call: Invocation, stream: Value, chunks: Value, isPiped = false): Value {
  const { heap } = frame;
  if (!heap.matters(chunks) && !heap.hasTaint(stream)) return NOTHING;
  const stages = isPiped ? functionsIn(stream, !!call.written && stream.objects.every(({ owner }) => !owner)) : NOTHING;
  const source = madeBy(frame, call, "piped");
  heap.addToCell(source, UNKNOWN_INDEX, chunks);
  const staged = callBack(frame, call, stages, [objectValue(source)]);
  if (functionsIn(stream).objects.length && isPiped)
    return join(taintValue(staged.taints), chunksOf(frame, staged, call.site));

  const options = heap.read(stream, OPTIONS);
  const consumers = joinAll(CONSUMERS.map((name) => functionsIn(heap.read(options, name), true)));
  // A web stream's function gets a controller second, and Node's a callback third.
  const args = [chunks, stream, pusherFor(frame, call, stream)];
  callBack(frame, call, consumers, args, stream);
  for (const name of CONSUMERS) frame.runner.callMethod(frame, `_${name}`, callAt(call.site, args, stream));
  const isConsumed = functionsIn(consumers).objects.length > 0;
  if (!isConsumed) pushChunks(frame, call, stream, chunks);
  return join(chunksOf(frame, stream, call.site), chunksOf(frame, staged, call.site));
}

export function makeStream(frame: Frame, call: BodilessCall): Value {
  const { heap } = frame;
  const stream = objectValue(madeBy(frame, call, "stream"));
  const [options = NOTHING] = call.args;
  for (const object of stream.objects) heap.addToCell(object, OPTIONS, objectsValue(options.objects));
  const producers = joinAll(PRODUCERS.map((name) => functionsIn(heap.read(options, name))));
  const start = (): void => void callBack(frame, call, producers, [stream], stream);
  start();
  runAgainLater(frame, call.site, producers, start);
  return stream;
}

/** For `text(stream)` and the like, which give all that has been written by the time that they are awaited. */
export function drain(frame: Frame, call: BodilessCall, stream: Value): Value {
  const promise = promiseAt(frame, call.site);
  const collect = (): Value =>
    copyResult(frame, call, changed(show(frame, chunksOf(frame, stream, call.site), "print", call.site), {}));
  runAgainLater(frame, call.site, stream, () => frame.heap.addToCell(promise, RESOLVED, collect()));
  return join(collect(), objectValue(promise));
}
