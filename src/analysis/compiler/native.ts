import type * as ast from "typescript-7/ast" with { "resolution-mode": "import" };
import type { Compiler, Files, Import, Node, SourceFile } from "./compiler.js";
import { inBatches, type api, type Native } from "./native-client.js";
import { addImports } from "./native-imports.js";
import { isDeclarationPath, isInstalled } from "./paths.js";

export type { api, Native };

// The trees have the same shape in both versions, but their declarations are unrelated.
const toNative = (node: Node): ast.Expression => node as unknown as ast.Expression;
const fromNative = (node: ast.Node | undefined): Node | undefined => node as Node | undefined;

/** Each question is a round trip to another process, so none is asked twice. */
function cached<Key, Value>(ask: (key: Key) => Value, answers = new Map<Key, Value>()): (key: Key) => Value {
  return (key) => {
    if (!answers.has(key)) answers.set(key, ask(key));
    return answers.get(key) as Value;
  };
}

function nativeFiles(
  native: Native,
  project: api.Project,
  readText: (fileName: string) => string,
  isReferenced: (fileName: string) => boolean,
  imports: Map<string, Import[]>,
  allNames: readonly string[],
): Files {
  const { program } = project;
  const roots = new Set<string>(program.getRootFileNames());
  const metadataOf = cached((fileName: string) => (fileName ? program.getSourceFileMetadata(fileName) : undefined));
  const isDefaultLibrary = (fileName: string): boolean =>
    /\/lib(?:\.[\w.]+)?\.d\.ts$/.test(fileName) && !!metadataOf(fileName)?.isDefaultLibrary;
  const fileNames = allNames.filter(
    (fileName) => !/\/lib\/lib(?:\.[\w.]+)?\.d\.ts$/.test(fileName) || roots.has(fileName),
  );
  const textOf = cached(readText);
  const configFiles = (): SourceFile[] =>
    program
      .getConfigFileNames()
      .flatMap((name) => (fromNative(program.getConfigSourceFile(name)) as SourceFile | undefined) ?? []);
  return {
    fileNames: () => fileNames,
    sourceFile: cached((fileName: string) => fromNative(program.getSourceFile(fileName)) as SourceFile | undefined),
    textOf,
    configFiles,
    settings: () => JSON.stringify(configFiles().map(({ fileName, text }) => [fileName, text])),
    importsOf(fileName) {
      if (!imports.has(fileName)) addImports(native, program, fileNames, textOf, imports);
      if (!imports.has(fileName)) imports.set(fileName, []);
      return imports.get(fileName) ?? [];
    },
    isDefaultLibrary,
    isOwn(fileName) {
      if (roots.has(fileName)) return true;
      if (isDeclarationPath(fileName) || isReferenced(fileName)) return false;
      return metadataOf(fileName)?.isFromExternalLibrary === false;
    },
    isSource(fileName) {
      // Asking about each of a thousand roots would take a thousand round trips.
      if (roots.has(fileName)) return !isDeclarationPath(fileName);
      const metadata = isDeclarationPath(fileName) ? undefined : metadataOf(fileName);
      return !!metadata && (!metadata.isFromExternalLibrary || !isInstalled(fileName));
    },
    isModule(file) {
      const { externalModuleIndicator, commonJsModuleIndicator } = file as unknown as ast.SourceFile;
      return !!(externalModuleIndicator ?? commonJsModuleIndicator);
    },
  };
}

/** TypeScript 7.1 and later, which runs in a process of its own. A host may keep `imports` for unchanged files. */
export function nativeCompiler(
  native: Native,
  project: api.Project,
  readText: (fileName: string) => string,
  isReferenced: (fileName: string) => boolean,
  imports = new Map<string, Import[]>(),
): Compiler {
  const { sync, client } = native;
  const { checker, program } = project;
  const [symbols, signatures] = [new Map<Node, api.Symbol | undefined>(), new Map<Node, api.Signature | undefined>()];
  const [symbolTypes, returnTypes] = [new Map<api.Symbol, api.Type>(), new Map<api.Signature, api.Type>()];
  const fill = <Key, Value>(
    answers: Map<Key, Value>,
    keys: readonly (Key | undefined)[],
    ask: (part: Key[]) => readonly Value[],
  ): void => {
    const open = [...new Set(keys)].filter((key): key is Key => key !== undefined && !answers.has(key));
    inBatches(open, ask).forEach((answer, index) => answers.set(open[index] as Key, answer));
  };
  const allNames = program.getSourceFileNames();
  // A handle has its file's path in canonical case, which is not always its name.
  const namesByPath = new Map(allNames.map((fileName) => [client.getCanonicalFileName(fileName), fileName]));
  const enums = {
    kinds: native.ast.SyntaxKind,
    nodeFlags: native.ast.NodeFlags,
    typeFlags: sync.TypeFlags,
    symbolFlags: sync.SymbolFlags,
  };

  return {
    ...nativeFiles(native, project, readText, isReferenced, imports, allNames),
    ...(enums as unknown as Pick<Compiler, keyof typeof enums>),

    prefetch(names, calls) {
      fill(symbols, names, (part) => checker.getSymbolAtLocation(part.map(toNative)));
      fill(
        symbolTypes,
        names.map((name) => symbols.get(name)),
        (part) => checker.getTypeOfSymbol(part),
      );
      fill(signatures, calls, (part) =>
        client.batch(...part.map((call) => checker.getResolvedSignature.gen(toNative(call)))),
      );
      fill(
        returnTypes,
        calls.map((call) => signatures.get(call)),
        (part) => client.batch(...part.map((signature) => signature.getReturnType.gen())),
      );
    },

    symbolAt: cached((name: Node) => checker.getSymbolAtLocation(toNative(name)), symbols),
    variableNamed: (name, place) => checker.resolveName(name, sync.SymbolFlags.Value, toNative(place)),
    shorthandValueOf: (property) => checker.getShorthandAssignmentValueSymbol(toNative(property)),
    aliasTargetOf: cached((symbol: api.Symbol) => checker.getAliasedSymbol(symbol)),
    declarationsOf: (symbol: api.Symbol) =>
      symbol.declarations.flatMap((handle) => fromNative(handle.resolve(project)) ?? []),
    declaringFileOf: (symbol: api.Symbol) => namesByPath.get(symbol.declarations[0]?.path ?? ""),
    typeOfSymbol: cached((symbol: api.Symbol) => checker.getTypeOfSymbol(symbol), symbolTypes),
    declaredTypeOf: cached((symbol: api.Symbol) => checker.getDeclaredTypeOfSymbol(symbol)),

    typeAt: cached((node: Node) => checker.getTypeAtLocation(toNative(node))),
    typeOfTypeNode: cached((node: Node) => checker.getTypeFromTypeNode(node as unknown as ast.TypeNode)),
    contextualTypeOf: (expression) => checker.getContextualType(toNative(expression)),
    literalOf: (type: api.Type) => (type.isLiteralType() && typeof type.value !== "boolean" ? type.value : undefined),
    membersOf: cached((type: api.UnionType) => type.getTypes()),
    constraintOf: (type: api.Type) => checker.getBaseConstraintOfType(type),
    checkTypeOf: cached((type: api.Type) => (type.isConditionalType() ? type.getCheckType() : undefined)),
    symbolOfType: (type: api.Type) => type.getSymbol(),
    aliasNameOf: (type: api.Type) => type.getAliasSymbol()?.name,
    typeArgumentsOf: cached((type: api.Type) => (type.isTypeReference() ? checker.getTypeArguments(type) : [])),
    propertiesOf: cached((type: api.Type) => checker.getPropertiesOfType(type)),
    propertyOf: (type: api.Type, name) => type.getProperty(name),
    indexTypesOf: cached((type: api.Type) => checker.getIndexInfosOfType(type).map((info) => info.valueType)),
    baseTypesOf: cached((type: api.Type) => {
      const declared = type.isTypeReference() ? type.getTarget() : type;
      return declared.isClassOrInterface() ? checker.getBaseTypes(declared) : [];
    }),
    isAssignable: (source: api.Type, target: api.Type) => checker.isTypeAssignableTo(source, target),
    isTuple: (type: api.Type) => type.isTupleType(),
    isArrayLike: cached((type: api.Type) => checker.isArrayLikeType(type)),
    callSignaturesOf: (type: api.Type) => type.getCallSignatures(),
    constructSignaturesOf: (type: api.Type) => type.getConstructSignatures(),
    typeToString: (type: api.Type) => checker.typeToString(type),

    signatureOf: cached((call: Node) => checker.getResolvedSignature(toNative(call)), signatures),
    declarationOfSignature: (signature: api.Signature) => fromNative(signature.declaration?.resolve(project)),
    returnTypeOf: cached((signature: api.Signature) => signature.getReturnType(), returnTypes),
    parameterTypeOf: (signature: api.Signature, index) => checker.getParameterType(signature, index),
  };
}
