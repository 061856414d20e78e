function encodingOf([first, second]: Uint8Array): string {
  if (first === 0xff && second === 0xfe) return "UTF-16LE";
  return first === 0xfe && second === 0xff ? "UTF-16BE" : "UTF-8";
}

function decode(bytes: Uint8Array, encoding: string): string | undefined {
  try {
    // The decoder drops the byte-order mark itself.
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    return undefined;
  }
}

/** A file's text, as the same value however an editor saved it. `subject` names the file in errors. */
export function decodeText(bytes: Uint8Array, subject: string): string {
  const encoding = encodingOf(bytes);
  const text = decode(bytes, encoding)?.replace(/\r?\n$/, "");
  const remedy = `Save it as UTF-8, or read it with fromFile(path, "bytes").`;
  if (text === undefined)
    throw new Error(`${subject} is not valid ${encoding}; it may be Latin-1 or binary. ${remedy}`);
  // Without a mark, UTF-16 and UTF-32 decode as other text with a NUL in every character.
  if (text.includes("\0"))
    throw new Error(`${subject} has NUL bytes; it may be UTF-16 without a byte-order mark. ${remedy}`);
  return text;
}
