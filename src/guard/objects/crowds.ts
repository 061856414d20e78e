// An error leads to the machinery that made it: a request, its socket, their agent. That in turn leads to all other
// work in flight, through pools, queues and linked lists. These crowds are no part of the error, and are not read.

import { attempt } from "../attempt.js";
import { tagOf } from "../bytes.js";
import { isObject } from "./read.js";

/** Machinery keeps fewer objects than this in a list that is about one piece of work. */
const LONGEST_OWN_LIST = 32;

/** Whether it is an emitter, such as a stream or a client, a target of events, or a timer. */
export function isMachine(value: unknown): boolean {
  if (!isObject(value)) return false;
  return attempt(() => "_eventsCount" in value || "_idleNext" in value || "addEventListener" in value)?.value === true;
}

/** Whether it is a stream that the program may yet read, which a copy would end. */
export function isBeingRead(source: object): boolean {
  const isReadOnly = (): boolean => "_readableState" in source && !("_writableState" in source);
  return attempt(() => isReadOnly() && Reflect.get(source, "readable") === true)?.value === true;
}

/** An entry of a list stands for the others. */
function isPoolOf(size: number, entry: unknown, isInMachine: boolean): boolean {
  if (size > (isInMachine ? 1 : LONGEST_OWN_LIST) && isMachine(entry)) return true;
  return isInMachine && size > LONGEST_OWN_LIST && typeof entry !== "string" && typeof entry !== "number";
}

function isPool(source: object, isInMachine: boolean): boolean {
  if (Array.isArray(source)) return isPoolOf(source.length, source[0] ?? source.at(-1), isInMachine);
  if (!(source instanceof Map || source instanceof Set)) return false;
  const first: unknown = source.values().next().value;
  return isPoolOf(source.size, isObject(first) ? first : source.keys().next().value, isInMachine);
}

/** Whether it is the next in a linked list, as of timers or of a signal's listeners. */
function isNeighbour(source: object, parent: object): boolean {
  const prototype = Reflect.getPrototypeOf(source);
  if (!prototype || prototype !== Reflect.getPrototypeOf(parent) || !Reflect.getPrototypeOf(prototype)) return false;
  return tagOf(source) === "Object";
}

/** `node:http` and `node:https` lead to the agents of the whole process. */
function isHttpModule(source: object): boolean {
  return "globalAgent" in source && "createServer" in source;
}

export function isCrowd(source: object, parent: object, isInMachine: boolean): boolean {
  const isOne = (): boolean =>
    isPool(source, isInMachine) || (isInMachine && (isNeighbour(source, parent) || isHttpModule(source)));
  return attempt(isOne)?.value === true;
}

/** What stands for a pool in a copy. Other crowds have nothing. */
export function emptyPool(source: object): object | undefined {
  if (Array.isArray(source)) return [];
  return source instanceof Map ? new Map() : source instanceof Set ? new Set() : undefined;
}
