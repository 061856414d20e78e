// Whether an edit can change what following the secrets finds. Most cannot, and then the last solution still holds.
//
//   function send(options) {
//     count += 1;               // adding this changes nothing: no secret was ever in `count`
//     console.log(options);     // adding this has the program solved again
//   }

import { mentionsIn, mentionsOf } from "../../calls/mentions.js";
import type { Node, SourceFile } from "../../compiler/compiler.js";
import type { Range } from "../../findings/findings.js";
import type { Context } from "../../program/context.js";
import { SECRETS, topicsOf } from "../../reach/reach.js";
import {
  boundNames,
  contains,
  findAncestor,
  is,
  isAccess,
  isClass,
  isFunction,
  isTypeNode,
  nameNodeOf,
  walk,
} from "../../syntax/syntax.js";
import { startsIn } from "../questions/sources.js";
import { areWholeStatements, tokensIn, wordsIn, type Change } from "./changes.js";
import type { Followed, Footprint } from "./footprint.js";

const JUMPS = /^(?:return|throw|break|continue|yield)$/;
const DECLARERS = /^(?:const|let|var|using|function|class|type|interface|enum|import|export)$/;
/** These reach further than the names in them show. */
const FAR_REACHING = /^(?:declare|namespace|module|default|require|eval|with)$/;
const OWN_INPUTS = /^(?:this|super|arguments)$/;

/** Whole statements, before and after an edit. */
interface Rewrite {
  readonly file: SourceFile;
  /** The block or the file that has them. */
  readonly list: Node;
  readonly statements: readonly Node[];
  readonly oldRange: Range;
  readonly oldTokens: readonly string[];
  readonly newTokens: readonly string[];
}

function childrenOf(node: Node): Node[] {
  const children: Node[] = [];
  node.forEachChild((child) => void children.push(child));
  return children;
}

function innermostAround(file: SourceFile, { start, end }: Range): Node {
  for (let node: Node = file; ;) {
    const inner = childrenOf(node).find((child) => child.pos <= start && end < child.end && child.getStart() < start);
    if (!inner) return node;
    node = inner;
  }
}

/** Whether only comments and spaces differ, between two parts of one node. */
function isOnlyLayout({ K }: Context, file: SourceFile, node: Node, { before, start, oldEnd, shift }: Change): boolean {
  const children = childrenOf(node);
  const from = children.findLast(({ end }) => end <= start)?.end ?? (node === file ? 0 : node.getStart());
  const next = children.find(({ end }) => end > start);
  const to = next?.getStart() ?? node.end;
  const mayBeText = [K.JsxElement, K.JsxFragment, K.TemplateExpression, K.TemplateSpan].includes(node.kind);
  if (!children.length || mayBeText || to < oldEnd + shift) return false;
  const [older, newer] = [before.slice(from, to - shift), file.text.slice(from, to)];
  return tokensIn(older).join(" ") === tokensIn(newer).join(" ") && older.includes("\n") === newer.includes("\n");
}

function rewriteOf({ K }: Context, file: SourceFile, node: Node, { before, start, oldEnd, shift }: Change): Rewrite {
  const list = findAncestor(node, (one) => is(one, K.Block)) ?? file;
  const all: readonly Node[] = is(list, K.Block) ? Array.from(list.statements) : Array.from(file.statements);
  const from = all.findLast(({ end }) => end <= start)?.end ?? (list === file ? 0 : list.getStart() + 1);
  const to = all.find((one) => one.getStart() >= oldEnd + shift)?.getStart() ?? list.end - Number(list !== file);
  return {
    file,
    list,
    statements: all.filter(({ end }) => from < end && end <= to),
    oldRange: { start: from, end: to - shift },
    oldTokens: tokensIn(before.slice(from, to - shift)),
    newTokens: tokensIn(file.text.slice(from, to)),
  };
}

function namesDeclaredBy({ K }: Context, statements: readonly Node[]): string[] {
  const names: string[] = [];
  for (const statement of statements) {
    walk(statement, (node) => {
      const isMember = isAccess(K, node) || is(node, K.ObjectLiteralExpression) || isTypeNode(K, node);
      if (!isMember) names.push(...boundNames(K, nameNodeOf(node)).map(({ text }) => text));
      return !isMember && !isFunction(K, node) && !isClass(K, node);
    });
  }
  return names;
}

/** Whether what the statements declare, and so its type, concerns nothing outside them. */
function declaresOnlyNewNames(cx: Context, { file, list, statements, oldTokens }: Rewrite): boolean {
  const isInside = (mention: Node): boolean =>
    mention.getSourceFile() === file && statements.some((statement) => contains(statement, mention));
  const scope = findAncestor(list, (node) => isFunction(cx.K, node));
  const mentions = (name: string): readonly Node[] =>
    scope ? mentionsIn(cx, file, name).filter((mention) => contains(scope, mention)) : mentionsOf(cx, name);
  return (
    !oldTokens.some((token) => DECLARERS.test(token)) &&
    namesDeclaredBy(cx, statements).every((name) => mentions(name).every(isInside))
  );
}

function changesFlow({ K }: Context, { statements, oldTokens }: Rewrite): boolean {
  const jumps = [K.ReturnStatement, K.ThrowStatement, K.BreakStatement, K.ContinueStatement, K.YieldExpression];
  const kinds = new Set<number>();
  const visit = (node: Node): boolean => {
    kinds.add(node.kind);
    return !isFunction(K, node);
  };
  for (const statement of statements) walk(statement, visit);
  return jumps.some((kind) => kinds.has(kind)) || oldTokens.some((token) => JUMPS.test(token));
}

/** Whether a function says what it returns and nothing in it is followed, so that its body concerns nobody. */
function isSealedOff({ K }: Context, { list }: Rewrite, followed: readonly Followed[], change: Change): boolean {
  const fn = findAncestor(list, (node) => isFunction(K, node));
  if (!fn || !isFunction(K, fn) || !fn.type) return false;
  return !followed.some(({ start, end }) => fn.getStart() <= start && end <= fn.end - change.shift);
}

function touchesFootprint(cx: Context, rewrite: Rewrite, { followed, marks, sought }: Footprint): boolean {
  const { file, list, oldRange, oldTokens, newTokens, statements } = rewrite;
  const isInside = (position: number): boolean => oldRange.start <= position && position < oldRange.end;
  const units = followed.get(file.fileName) ?? [];
  if (marks.get(file.fileName)?.some(isInside) || units.some(({ start, isFile }) => !isFile && isInside(start)))
    return true;
  const isOpening = (call: Node): boolean => statements.some((statement) => contains(statement, call));
  if (topicsOf(cx, file.fileName) & SECRETS && startsIn(cx, file).some(isOpening)) return true;

  const around = units.filter(({ start, end }) => start <= oldRange.start && oldRange.end <= end);
  const isInFunction = !!findAncestor(list, (node) => isFunction(cx.K, node));
  const own = around.filter(({ isFile }) => isFile !== isInFunction);
  // In a scope, even waiting or failing at another moment may matter.
  if (own.some(({ isVital }) => isVital)) return true;
  return wordsIn([...oldTokens, ...newTokens]).some(
    (word) =>
      sought.everywhere.has(word) ||
      !!sought.byFile.get(file.fileName)?.has(word) ||
      around.some(({ names }) => names.has(word)) ||
      (own.length > 0 && OWN_INPUTS.test(word)),
  );
}

/** `file` is the newer tree. */
export function isIrrelevant(cx: Context, file: SourceFile, change: Change, footprint: Footprint): boolean {
  const node = innermostAround(file, { start: change.start, end: change.oldEnd + change.shift });
  if (isOnlyLayout(cx, file, node, change)) return true;
  const rewrite = rewriteOf(cx, file, node, change);
  const tokens = [...rewrite.oldTokens, ...rewrite.newTokens];
  if (!areWholeStatements(rewrite.oldTokens) || !areWholeStatements(rewrite.newTokens)) return false;
  const links = tokens.some((token, at) => /^(?:import|export)$/.test(token) && /^[*(]$/.test(tokens[at + 1] ?? ""));
  const passesOn = rewrite.statements.some(({ kind }) => kind === cx.K.ExportDeclaration);
  if (links || passesOn || tokens.some((token) => FAR_REACHING.test(token)) || touchesFootprint(cx, rewrite, footprint))
    return false;
  if (isSealedOff(cx, rewrite, footprint.followed.get(file.fileName) ?? [], change)) return true;
  return !changesFlow(cx, rewrite) && declaresOnlyNewNames(cx, rewrite);
}
