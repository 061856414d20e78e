// Realistic secrets, and random output that looks like them and has none.

import { Random } from "../support/random.js";

const LETTERS = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789";
const WORDS =
  `password postgres Summer sunshine correct horse Bearer https:// -----BEGIN service_account é ✖ 😀 ... " \\ [ {`.split(
    " ",
  );
const PASSWORDS = ["password7!", "postgres_42", "Summer2031!", "sunshine#9", "correct-horse-battery"];

const listOf = <Item>(length: number, make: () => Item) => Array.from({ length }, make);
const bytes = (random: Random, length: number) => Buffer.from(listOf(length, () => random.below(256)));
const token = (random: Random, length: number) => listOf(length, () => random.pick([...LETTERS])).join("");

/** The real beginnings of keys in PKCS #8: Ed25519, P-256 and RSA. */
const DER_HEADERS = [
  "302e020100300506032b657004220420",
  "308187020100301306072a8648ce3d020106082a8648ce3d030107046d306b0201010420",
  "308204bd020100300d06092a864886f70d0101010500048204a7308204a30201000282010100",
];

function pem(random: Random, header: string) {
  const body = Buffer.concat([Buffer.from(header, "hex"), bytes(random, 144 - header.length / 2)]).toString("base64");
  return `-----BEGIN PRIVATE KEY-----\n${body.replace(/.{64}/g, "$&\n")}-----END PRIVATE KEY-----\n`;
}

function account(random: Random) {
  const private_key = pem(random, DER_HEADERS[2]);
  return { type: "service_account", project_id: "orders-4821", private_key, token_uri: "https://example.com/token" };
}

/** Each makes a secret, and then others of its kind that are none. */
const KINDS: ((random: Random) => string)[] = [
  (random) => `https://hooks.example.com/services/T0123/B0456/${token(random, 24)}`,
  (random) => `https://example.com/api/webhooks/118273645509/${token(random, 40)}?wait=true`,
  (random) => `https://api.example.com/v1/rates?base=EUR&api_key=${token(random, 20)}`,
  (random) => `postgres://postgres:${token(random, 12)}@db.internal:5432/main`,
  (random) => `Server=db.internal;User Id=app;Password=${token(random, 12)};`,
  (random) => `sk_live_${token(random, 24)}`,
  (random) => `Bearer eyJhbGciOiJIUzI1NiJ9.eyJzdWIiOiIxIn0.${token(random, 43)}`,
  ...DER_HEADERS.map((header) => (random: Random) => pem(random, header)),
  (random) => JSON.stringify(account(random)),
  (random) => JSON.stringify(account(random), null, 2),
  (random) => JSON.stringify({ username: "application", password: token(random, 16), port: 5432 }),
];

const SPELLINGS: ((text: string) => string | Buffer)[] = [
  String,
  String,
  JSON.stringify,
  encodeURIComponent,
  (text) => Buffer.from(text).toString("base64"),
  (text) => Buffer.from(text).toString("hex"),
  (text) => Buffer.from(text, "utf16le"),
  (text) => JSON.stringify(Buffer.from(text.slice(0, 100))),
];

function json(random: Random, depth: number): unknown {
  const leaves = [random.below(2 ** 31), random.below(1000) / 7, random.pick(WORDS), random.pick(KINDS)(random), null];
  if (!depth) return random.pick(leaves);
  const items = listOf(random.below(4), () => json(random, depth - 1));
  return random.below(2) ? items : Object.fromEntries(items.map((item) => [random.pick(WORDS), item]));
}

const OUTPUTS: ((random: Random) => string | Buffer)[] = [
  (random) => random.pick(SPELLINGS)(random.pick(KINDS)(random)),
  (random) => listOf(12, () => random.pick(WORDS)).join(random.pick([" ", ",", "\n"])),
  (random) => listOf(5, () => `${random.below(999)},https://example.com/${token(random, 6)}\n`).join(""),
  (random) => JSON.stringify(json(random, 2), null, random.pick([0, 2])),
  (random) => bytes(random, random.below(200)),
];

export function caseOf(seed: number) {
  const random = new Random(seed);
  const secrets = [...KINDS.map((make) => make(random)), ...PASSWORDS];
  const text = Buffer.concat(listOf(60, () => [Buffer.from(random.pick(OUTPUTS)(random)), Buffer.from("\n")]).flat());
  const longest = random.pick([1, 8, 40, 300]);
  const chunks: Buffer[] = [];
  for (let at = 0; at < text.length; at += chunks[chunks.length - 1].length) {
    chunks.push(text.subarray(at, at + 1 + random.below(longest)));
  }
  return { secrets, text, chunks };
}
