// How a value got somewhere, and where something happens. Both are only read to explain a leak.

import type { Node } from "../../compiler/compiler.js";

export type Verb =
  | "exposed"
  | "handed over"
  | "wrapped"
  | "assigned"
  | "stored"
  | "stored by"
  | "concatenated"
  | "copied"
  | "handed back"
  | "passed"
  | "came out"
  | "kept in result"
  | "kept in errors";

export interface Hop {
  readonly node: Node;
  readonly verb: Verb;
  /** The function or the variable that does it. */
  readonly by?: Node | string | undefined;
}

/** A tree whose leaves are the hops in order, so that joining two takes no copy. */
export type Trail = Hop | readonly [Trail, Trail] | undefined;

export function joinTrails(first: Trail, second: Trail): Trail {
  return first && second ? [first, second] : (first ?? second);
}

const MAX_HOPS = 24;

function hopsFromOneEnd(trail: Trail, limit: number, isFromStart: boolean): Hop[] {
  const [hops, stack]: [Hop[], Trail[]] = [[], [trail]];
  for (let part = stack.pop(); part && hops.length < limit; part = stack.pop()) {
    if ("node" in part) hops.push(part);
    else stack.push(...(isFromStart ? part.toReversed() : part));
  }
  return isFromStart ? hops : hops.reverse();
}

/** Of a long trail, only the two ends. */
export function hopsOf(trail: Trail): Hop[] {
  const hops = hopsFromOneEnd(trail, MAX_HOPS + 1, true);
  if (hops.length <= MAX_HOPS) return hops;
  return [...hops.slice(0, MAX_HOPS / 2), ...hopsFromOneEnd(trail, MAX_HOPS / 2, false)];
}

/** A chain of calls from the outermost in. */
export interface Site {
  readonly node: Node;
  readonly inner?: Site | undefined;
  /** The end of the chain. */
  readonly origin: Node;
  /** Whether the call gives the value to a named function. */
  readonly isNamedHelper?: boolean;
  /** Whether that function cannot know what it is given, so that a mistake is its caller's. */
  readonly isBlindHelper?: boolean;
  /** For a call of a helper such as `withToken(use)`: the argument that borrows the value. */
  readonly borrower?: Node | undefined;
}

export function siteAt(node: Node): Site {
  return { node, origin: node };
}

export function linksOf(site: Site): Site[] {
  const links: Site[] = [];
  for (let link: Site | undefined = site; link; link = link.inner) links.push(link);
  return links;
}

/** Goes on from the call at the end of `outer`. `details` describe that call. */
export function siteWithin(outer: Site, inner: Site, details?: Partial<Site>): Site {
  const { origin } = inner;
  if (!outer.inner) return { ...outer, ...details, inner, origin };
  return linksOf(outer).reduceRight(
    (rest, link) => ({ ...link, ...(link.inner ? {} : details), inner: rest, origin }),
    inner,
  );
}
