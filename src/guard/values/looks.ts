// What a name or a text looks like.

const CREDENTIAL =
  /(?:pass(?:word|wd|phrase|code)|secret|token|credential|(?:api|access|private|account)key|(?:^| )(?:pass|pwd?|key|auth|authorization|sig|signature|pin|salt|cookie))s?(?= |$)/;
const LAST_CREDENTIAL = new RegExp(`${CREDENTIAL.source}(?: (?:\\d+|string|value|data|hash|base 64|hex|pem))?$`);
const HARMLESS =
  /(?:^| )(?:type|kind|id|identifier|(?:user|host|db)?name|user|email|host|server|domain|endpoint|ur[il]|arn|region|bucket|database|version|path|file|scope|date|at|public key)s?$/;

/** `SecretAccessKey` and `SECRET_ACCESS_KEY` are both `secret access key`. */
function wordsOf(name: string): string {
  return (name.match(/[A-Z]?[a-z]+|[A-Z]+(?![a-z])|\d+/g) ?? []).join(" ").toLowerCase();
}

export function namesCredential(name: string): boolean {
  const words = wordsOf(name);
  return LAST_CREDENTIAL.test(words) && !HARMLESS.test(words);
}

export function namesHarmless(name: string): boolean {
  return HARMLESS.test(wordsOf(name));
}

/** As `secret_id` does. */
export function mentionsCredential(name: string): boolean {
  return CREDENTIAL.test(wordsOf(name));
}

/** Whether a text changes between digits, small letters and capitals as often as a generated one does. */
export function isRandom(text: string): boolean {
  if (text.length < 12 || /\s|:\/\/|^\d{4}-\d\d-\d\d|^arn:|^[a-z\d@.-]+\.[a-z]+$/.test(text)) return false;
  const changes = text.match(/[a-z](?=[A-Z\d])|\d(?=[A-Za-z])|[A-Z](?=\d)/g)?.length ?? 0;
  return (changes >= 3 && changes * 6 >= text.length) || (changes >= 1 && /[A-Za-z\d]{24}/.test(text));
}

/** Whether other output is likely to have this text: one word that can be spoken, or digits that nobody chose. */
export function isOrdinary(text: string): boolean {
  if (/^\d{8,}$/.test(text)) return /^\d(\d)\1+$/.test(text) || "01234567890 9876543210".includes(text);
  return /^(?:[A-Z]?[a-z]{7,14}|[A-Z]{8,14})$/.test(text) && text.length >= 8 && !/[^aeiouy]{5}/i.test(text);
}
