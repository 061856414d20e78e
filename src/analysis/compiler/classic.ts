import { dirname } from "node:path";
import type ts from "typescript";
import type { Compiler, Import, Literal } from "./compiler.js";
import { isInstalled } from "./paths.js";

export type TypeScript = typeof ts;

/** Members that TypeScript 5.5 to 6 have but do not declare. */
interface ProgramInternals {
  resolvedModules?: Map<string, Resolutions<ts.ResolvedModuleWithFailedLookupLocations>>;
  isSourceOfProjectReferenceRedirect(fileName: string): boolean;
}
interface Resolutions<Resolution> {
  forEach(visit: (resolution: Resolution, specifier: string) => void): void;
}
interface FileInternals extends ts.SourceFile {
  /** Set on the files of a second copy of a package, which stand for those of the first. */
  redirectInfo?: { redirectTarget: ts.SourceFile };
}
interface CheckerInternals {
  getParameterType(signature: ts.Signature, index: number): ts.Type;
}

function importsOf(program: ts.Program & ProgramInternals, fileName: string): Import[] {
  const file = program.getSourceFile(fileName) as (ts.SourceFile & { path: string }) | undefined;
  const imports: Import[] = [];
  program.resolvedModules?.get(file?.path ?? "")?.forEach(({ resolvedModule }, specifier) => {
    const target: FileInternals | undefined = resolvedModule && program.getSourceFile(resolvedModule.resolvedFileName);
    if (target) imports.push({ specifier, fileName: (target.redirectInfo?.redirectTarget ?? target).fileName });
  });
  return imports;
}

function configFilesOf(typescript: TypeScript, program: ts.Program): ts.SourceFile[] {
  const { configFile, configFilePath } = program.getCompilerOptions() as {
    configFile?: ts.TsConfigSourceFile;
    configFilePath?: string;
  };
  const read = (path: string): ts.TsConfigSourceFile =>
    typescript.readJsonConfigFile(path, (name) => typescript.sys.readFile(name));
  const root = configFile ?? (configFilePath === undefined ? undefined : read(configFilePath));
  if (!root) return [];
  if (!configFile) {
    // Parsing the options is what finds the extended files.
    const host = { ...typescript.sys, readDirectory: () => [] };
    typescript.parseJsonSourceFileConfigFileContent(root, host, dirname(root.fileName));
  }
  // The compiler's own tree of a config has no parent pointers.
  return [root, ...(root.extendedSourceFiles ?? []).map(read)].map(({ fileName, text }) =>
    typescript.createSourceFile(fileName, text, typescript.ScriptTarget.JSON, true, typescript.ScriptKind.JSON),
  );
}

function literalOf(typescript: TypeScript, type: ts.Type): Literal | undefined {
  if (type.isStringLiteral() || type.isNumberLiteral()) return type.value;
  if (!(type.flags & typescript.TypeFlags.BigIntLiteral)) return undefined;
  const { negative, base10Value } = (type as ts.BigIntLiteralType).value;
  return negative ? -BigInt(base10Value) : BigInt(base10Value);
}

/** TypeScript 5 and 6, which run in this process. */
export function classicCompiler(typescript: TypeScript, publicProgram: ts.Program): Compiler {
  const program = publicProgram as ts.Program & ProgramInternals;
  const checker = program.getTypeChecker() as ts.TypeChecker & CheckerInternals;
  const { TypeFlags, ObjectFlags } = typescript;
  const isReference = (type: ts.Type): type is ts.TypeReference =>
    !!(type.flags & TypeFlags.Object && (type as ts.ObjectType).objectFlags & ObjectFlags.Reference);

  return {
    kinds: typescript.SyntaxKind,
    typeFlags: TypeFlags,
    symbolFlags: typescript.SymbolFlags,
    nodeFlags: typescript.NodeFlags,

    fileNames: () =>
      program
        .getSourceFiles()
        .filter((file) => !program.isSourceFileDefaultLibrary(file))
        .map((file) => file.fileName),
    sourceFile: (fileName) => program.getSourceFile(fileName),
    textOf: (fileName) => program.getSourceFile(fileName)?.text ?? "",
    configFiles: () => configFilesOf(typescript, program),
    settings: () => JSON.stringify([program.getCurrentDirectory(), program.getCompilerOptions()]),
    importsOf: (fileName) => importsOf(program, fileName),
    isDefaultLibrary(fileName) {
      const file = program.getSourceFile(fileName);
      return !!file && program.isSourceFileDefaultLibrary(file);
    },
    isOwn(fileName) {
      const file = program.getSourceFile(fileName);
      if (!file || program.isSourceFileFromExternalLibrary(file)) return false;
      if (file.isDeclarationFile) return program.getRootFileNames().includes(fileName);
      return !program.isSourceOfProjectReferenceRedirect(fileName);
    },
    isSource(fileName) {
      const file = program.getSourceFile(fileName);
      if (!file || file.isDeclarationFile) return false;
      return !program.isSourceFileFromExternalLibrary(file) || !isInstalled(fileName);
    },
    isModule: (file) =>
      typescript.isExternalModule(file) || ("commonJsModuleIndicator" in file && !!file.commonJsModuleIndicator),

    symbolAt: (name) => checker.getSymbolAtLocation(name),
    variableNamed: (name, place) => checker.resolveName(name, place, typescript.SymbolFlags.Value, false),
    shorthandValueOf: (property) => checker.getShorthandAssignmentValueSymbol(property),
    aliasTargetOf: (symbol: ts.Symbol) => checker.getAliasedSymbol(symbol),
    declarationsOf: (symbol: ts.Symbol) => symbol.declarations ?? [],
    declaringFileOf: (symbol: ts.Symbol) => symbol.declarations?.[0]?.getSourceFile().fileName,
    typeOfSymbol: (symbol: ts.Symbol) => checker.getTypeOfSymbol(symbol),
    declaredTypeOf: (symbol: ts.Symbol) => checker.getDeclaredTypeOfSymbol(symbol),

    typeAt: (node) => checker.getTypeAtLocation(node),
    typeOfTypeNode: (node: ts.TypeNode) => checker.getTypeFromTypeNode(node),
    contextualTypeOf: (expression: ts.Expression) => checker.getContextualType(expression),
    literalOf: (type: ts.Type) => literalOf(typescript, type),
    membersOf: (type: ts.UnionOrIntersectionType) => type.types,
    constraintOf: (type: ts.Type) => checker.getBaseConstraintOfType(type),
    checkTypeOf: (type: ts.Type) =>
      type.flags & TypeFlags.Conditional ? (type as ts.ConditionalType).checkType : undefined,
    symbolOfType: (type: ts.Type) => type.getSymbol(),
    aliasNameOf: (type: ts.Type) => type.aliasSymbol?.name,
    typeArgumentsOf: (type: ts.Type) => (isReference(type) ? checker.getTypeArguments(type) : []),
    propertiesOf: (type: ts.Type) => checker.getPropertiesOfType(type),
    propertyOf: (type: ts.Type, name) => checker.getPropertyOfType(type, name),
    indexTypesOf: (type: ts.Type) => checker.getIndexInfosOfType(type).map((info) => info.type),
    baseTypesOf(type: ts.Type) {
      const declared = isReference(type) ? type.target : type;
      return declared.isClassOrInterface() ? checker.getBaseTypes(declared) : [];
    },
    isAssignable: (source: ts.Type, target: ts.Type) => checker.isTypeAssignableTo(source, target),
    isTuple: (type: ts.Type) => checker.isTupleType(type),
    isArrayLike: (type: ts.Type) => checker.isArrayLikeType(type),
    callSignaturesOf: (type: ts.Type) => type.getCallSignatures(),
    constructSignaturesOf: (type: ts.Type) => type.getConstructSignatures(),
    typeToString: (type: ts.Type) => checker.typeToString(type),

    signatureOf: (call: ts.CallLikeExpression) => checker.getResolvedSignature(call),
    declarationOfSignature: (signature: ts.Signature) => signature.declaration,
    returnTypeOf: (signature: ts.Signature) => checker.getReturnTypeOfSignature(signature),
    parameterTypeOf: (signature: ts.Signature, index) => checker.getParameterType(signature, index),
  };
}
