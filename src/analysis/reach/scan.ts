import type ts from "typescript";
import type { Kinds, Node, SourceFile } from "../compiler/compiler.js";
import { memoized } from "../program/context.js";
import { mentionAt } from "./outline.js";
import { relatedNamesIn } from "./reach.js";
import { dottedName, is, isCall, isReference, isTypeNode, known, walk, type Call } from "../syntax/syntax.js";

/** The nodes of a file that some rule starts from, found in one walk of the statements that can matter. */
export interface Scan {
  readonly calls: Call[];
  readonly typeReferences: Node[];
  readonly casts: (ts.AsExpression | ts.TypeAssertion)[];
  /** Operands of `+` and parts of templates that give a plain string. */
  readonly stringParts: Node[];
  /** Variables, property accesses and destructured names: wherever a value may be taken from. */
  readonly references: Node[];
}

function mentionsAny(K: Kinds, statement: Node, isRelated: (name: string) => boolean): boolean {
  let isFound = false;
  walk(statement, (node) => {
    const mention = isFound ? undefined : mentionAt(K, node);
    isFound ||= mention !== undefined && isRelated(mention);
    return !isFound;
  });
  return isFound;
}

export const scanOf = memoized((cx, file: SourceFile): Scan => {
  const { K } = cx;
  const scan: Scan = { calls: [], typeReferences: [], casts: [], stringParts: [], references: [] };
  const names: Node[] = [];
  let typeEnd = 0;
  const visit = (visited: Node): boolean => {
    if (isTypeNode(K, visited) && visited.end > typeEnd) typeEnd = visited.end;
    const node = known(visited);
    switch (node.kind) {
      case K.Identifier:
        if (node.pos < typeEnd || !(isReference(K, node) || node.parent.kind === K.BindingElement)) return false;
        names.push(node);
        scan.references.push(node);
        return false;
      case K.PropertyAccessExpression:
      case K.ElementAccessExpression:
        if (node.pos >= typeEnd && !(isCall(K, node.parent) && node.parent.expression === node))
          scan.references.push(node);
        return true;
      case K.CallExpression:
      case K.NewExpression:
        scan.calls.push(node);
        return true;
      case K.TypeReference:
      case K.ImportType:
        scan.typeReferences.push(node);
        return true;
      case K.AsExpression:
      case K.TypeAssertionExpression:
        scan.casts.push(node);
        return true;
      case K.TemplateExpression:
        if (is(node.parent, K.TaggedTemplateExpression) && dottedName(K, node.parent.tag) !== "String.raw") return true;
        for (const span of node.templateSpans) scan.stringParts.push(span.expression);
        return true;
      case K.BinaryExpression:
        if (node.operatorToken.kind === K.PlusToken) scan.stringParts.push(node.left, node.right);
        else if (node.operatorToken.kind === K.PlusEqualsToken) scan.stringParts.push(node.right);
        return true;
      default:
        return node.kind !== K.ImportDeclaration && node.kind !== K.ExportDeclaration;
    }
  };
  const isRelated = relatedNamesIn(cx, file.fileName);
  for (const statement of file.statements) if (mentionsAny(K, statement, isRelated)) walk(statement, visit);
  cx.compiler.prefetch?.(names, scan.calls);
  return scan;
});
