// Compares two texts of one file. An editor takes the older tree apart to build the newer, so only its text is left.

/** The one stretch that holds all differences. */
export interface Change {
  readonly before: string;
  readonly start: number;
  /** In the older text. */
  readonly oldEnd: number;
  /** By how much the text after it has moved. */
  readonly shift: number;
}

export function changeBetween(before: string, after: string): Change {
  const shorter = Math.min(before.length, after.length);
  let [start, kept] = [0, 0];
  while (start < shorter && before[start] === after[start]) start++;
  while (kept < shorter - start && before.at(-1 - kept) === after.at(-1 - kept)) kept++;
  // An added or a removed line that begins as the next one does would seem to start in the middle of that one.
  while (
    start + kept === shorter &&
    start &&
    before[start - 1] !== "\n" &&
    before.at(-1 - kept) === after.at(-1 - kept)
  ) {
    start--;
    kept++;
  }
  return { before, start, oldEnd: before.length - kept, shift: after.length - before.length };
}

const COMMENT = /\/\/.*|\/\*[^]*?\*\//;
const STRING = /"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'|`(?:[^`\\$]|\\.|\$(?!\{)|\$\{[\w.]*\})*`/;
const WORD = /[\p{ID_Continue}$#]+/u;
const TOKEN = new RegExp([COMMENT, STRING, WORD, /\S/].map(({ source }) => source).join("|"), "gu");

/** Without the comments. A quote or a slash stands alone where it starts something that this cannot read. */
export function tokensIn(code: string): string[] {
  return (code.match(TOKEN) ?? []).filter((token) => !/^\/[/*]/.test(token));
}

/** Also those inside strings, as a string may name a property. */
export function wordsIn(tokens: readonly string[]): string[] {
  const inStrings = tokens.filter((token) => /^["'`]./.test(token)).map((token) => token.slice(1, -1));
  return [...inStrings, ...tokens.flatMap((token) => token.match(new RegExp(WORD, "gu")) ?? [])];
}

const CLOSERS: Readonly<Record<string, string>> = { "(": ")", "[": "]", "{": "}" };

function isBalanced(tokens: readonly string[]): boolean {
  const open: string[] = [];
  for (const token of tokens) {
    if (Object.hasOwn(CLOSERS, token)) open.push(CLOSERS[token] ?? "");
    else if (/^["'`/\\]$/.test(token) || (/^[)\]}]$/.test(token) && open.pop() !== token)) return false;
  }
  return !open.length;
}

/** Whether some code is certainly whole statements, so that it cannot have changed how the code around it is read. */
export function areWholeStatements(tokens: readonly string[]): boolean {
  const [first, last] = [tokens[0], tokens.at(-1) ?? ""];
  if (first === undefined) return true;
  const startsAfresh =
    /^[a-z_$]/i.test(first) && !/^(?:else|catch|finally|while|in|instanceof|as|satisfies)$/.test(first);
  const mayGoOn =
    last !== ";" && last !== "}" && (last !== ")" || tokens.some((one) => /^(?:if|for|while)$/.test(one)));
  return startsAfresh && !mayGoOn && isBalanced(tokens);
}
