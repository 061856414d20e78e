// Where in the chain of calls that leads to a leak its diagnostic stands.

import { directivesAbove } from "../../comments/directives.js";
import type { Node } from "../../compiler/compiler.js";
import { spanOf } from "../../findings/findings.js";
import type { Context } from "../../program/context.js";
import { contains, isClass, isFunction } from "../../syntax/syntax.js";
import { linksOf, type Site } from "../heap/trails.js";
import type { Source } from "../heap/values.js";

export interface Placement {
  /** Missing where the mistake is written in none of the scope's own code, as in `exposeSecret(console.log)`. */
  readonly link: Site | undefined;
  /** The call that runs the scope, or else the link's own node. */
  readonly call: Node;
  /** The function that gets the value, where that is not the exposure's own argument. */
  readonly borrower?: Node | undefined;
}

/** A carrier is the scope's to answer for: the innermost link that is written in it, short of a named helper's insides. */
export function placeCarrier(site: Site, { call, scope }: Source): Placement {
  const links = linksOf(site);
  const lending = links.find(({ borrower }) => borrower);
  const owner = lending?.borrower ?? scope;
  let found: Site | undefined;
  for (const link of links) {
    if (!owner || !contains(owner, link.node)) continue;
    found = link;
    if (link.isNamedHelper) break;
  }
  return { link: found?.node === owner ? undefined : found, call: lending?.node ?? call, borrower: lending?.borrower };
}

function isSilenced(cx: Context, { node }: Site, name: string): boolean {
  const { file, start } = spanOf(node);
  return directivesAbove(cx, file, start).some(({ kind, names }) => kind === "expect-error" || names.includes(name));
}

/**
 * A holder's leak stands at the line that writes or sends it. If that is in a helper which takes anything, such as
 * `report(error: unknown)`, it stands where the helper is given the holder. A comment above any of the calls on the way
 * silences it for that way.
 */
export function placeHolder(cx: Context, site: Site, name: string): Placement {
  const { K, compiler } = cx;
  const links = linksOf(site).filter(({ node }) => !isFunction(K, node) && !isClass(K, node));
  const isOwn = (index: number): boolean => compiler.isOwn(links[index]?.node.getSourceFile().fileName ?? "");
  let index = links.length - 1;
  while (index > 0 && (links[index - 1]?.isBlindHelper || !isOwn(index))) index--;
  const link = links.slice(0, index).find((outer) => isSilenced(cx, outer, name)) ?? links[index] ?? site;
  return { link, call: link.node };
}
