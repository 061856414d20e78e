const STYLES = { red: 31, green: 32, yellow: 33, cyan: 36, dim: 2 };

/** Colours a text, but only on a terminal. */
export function paint(style: keyof typeof STYLES, text: string): string {
  return process.stdout.isTTY && !process.env.NO_COLOR ? `\x1b[${STYLES[style]}m${text}\x1b[0m` : text;
}
