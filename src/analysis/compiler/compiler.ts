import type ts from "typescript";

// Syntax trees have the same shape in TypeScript 5, 6 and 7; only the values of the enums differ.
export type Node = ts.Node;
export type SourceFile = ts.SourceFile;
export type Kinds = typeof ts.SyntaxKind;

export interface Type {
  readonly flags: number;
}

export interface CompilerSymbol {
  readonly flags: number;
  readonly name: string;
}

export type Signature = object;

export type Literal = number | bigint | string;

export interface Import {
  readonly specifier: string;
  readonly fileName: string;
}

/** What the analysis knows of files. It speaks in names, so that TypeScript 7 need not send trees nobody reads. */
export interface Files {
  /** Every file but the default library. */
  fileNames(): readonly string[];
  sourceFile(fileName: string): SourceFile | undefined;
  /** The text that the compiler read. TypeScript 7 sends no tree for it. */
  textOf(fileName: string): string;
  /** The tsconfig, and then those that it extends, in any order. */
  configFiles(): readonly SourceFile[];
  /** Equal for two programs only if they are of one project, with the same options. */
  settings(): string;
  importsOf(fileName: string): readonly Import[];
  isDefaultLibrary(fileName: string): boolean;
  /** Whether we report in the file: it belongs to this project, rather than to a package or a referenced project. */
  isOwn(fileName: string): boolean;
  /** Whether the file's bodies can be followed: source of this project, a referenced one or a workspace package. */
  isSource(fileName: string): boolean;
  isModule(file: SourceFile): boolean;
}

/** All that the analysis may ask of a compiler. */
export interface Compiler extends Files {
  readonly kinds: Kinds;
  readonly typeFlags: typeof ts.TypeFlags;
  readonly symbolFlags: typeof ts.SymbolFlags;
  readonly nodeFlags: typeof ts.NodeFlags;

  /** Announces questions to come, for a compiler that answers batches faster. */
  prefetch?(names: readonly Node[], calls: readonly Node[]): void;

  symbolAt(name: Node): CompilerSymbol | undefined;
  /** The variable that a name means at a place, by scope alone. */
  variableNamed(name: string, place: Node): CompilerSymbol | undefined;
  shorthandValueOf(property: Node): CompilerSymbol | undefined;
  aliasTargetOf(symbol: CompilerSymbol): CompilerSymbol;
  declarationsOf(symbol: CompilerSymbol): readonly Node[];
  declaringFileOf(symbol: CompilerSymbol): string | undefined;
  typeOfSymbol(symbol: CompilerSymbol): Type;
  /** The instance type of a class, or the type that an interface or an alias declares. */
  declaredTypeOf(symbol: CompilerSymbol): Type;

  typeAt(node: Node): Type;
  typeOfTypeNode(node: Node): Type;
  contextualTypeOf(expression: Node): Type | undefined;
  literalOf(type: Type): Literal | undefined;
  /** The members of a union or an intersection. */
  membersOf(type: Type): readonly Type[];
  constraintOf(type: Type): Type | undefined;
  /** Of a conditional type that is not resolved yet, the type before `extends`. */
  checkTypeOf(type: Type): Type | undefined;
  symbolOfType(type: Type): CompilerSymbol | undefined;
  aliasNameOf(type: Type): string | undefined;
  typeArgumentsOf(type: Type): readonly Type[];
  propertiesOf(type: Type): readonly CompilerSymbol[];
  propertyOf(type: Type, name: string): CompilerSymbol | undefined;
  indexTypesOf(type: Type): readonly Type[];
  /** What a class or an interface extends, as declared. It leaves out what a class implements. */
  baseTypesOf(type: Type): readonly Type[];
  isAssignable(source: Type, target: Type): boolean;
  isTuple(type: Type): boolean;
  isArrayLike(type: Type): boolean;
  callSignaturesOf(type: Type): readonly Signature[];
  constructSignaturesOf(type: Type): readonly Signature[];
  typeToString(type: Type): string;

  signatureOf(call: Node): Signature | undefined;
  declarationOfSignature(signature: Signature): Node | undefined;
  returnTypeOf(signature: Signature): Type;
  /** The type that the argument at `index` must have; for a rest parameter, the element's. */
  parameterTypeOf(signature: Signature, index: number): Type;
}
