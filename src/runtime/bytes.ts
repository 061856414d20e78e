/** A `Uint8Array<ArrayBuffer>`, which Web Crypto asks for, in a spelling that TypeScript 5.5 also reads. */
export type Bytes = ReturnType<Uint8Array["slice"]>;
