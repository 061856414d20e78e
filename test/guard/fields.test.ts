import { inspect } from "node:util";
import { describe, expect, test } from "vitest";
import { Fields } from "../../src/guard/fields/fields.js";
import { checkNames } from "../../src/guard/fields/names.js";
import { Channel } from "../../src/guard/output/channel.js";
import { OutputRedactor } from "../../src/guard/output/output-redactor.js";
import { Fingerprints } from "../../src/guard/scan/fingerprints.js";
import { Random } from "../support/random.js";
import { testFieldsInExits, testFieldsInOutput } from "./exits/fields.js";
import { MARK, stars } from "./support.js";

const TOKEN = "Zq7Kx2Vw9Jp4Lm8R";

/** What standard output would get for these writes. */
function written(chunks: (string | Uint8Array)[], names?: string[]) {
  const redactor = Object.assign(new OutputRedactor(new Fingerprints()), { fields: new Fields() });
  redactor.fields.add(checkNames(names));
  const channel = new Channel(redactor);
  return Buffer.concat(chunks.map((chunk) => Buffer.from(channel.begin(chunk).output))).toString();
}

/** What stands between « and » is masked, and nothing else. */
function expectMarked(marked: string, names?: string[]) {
  const text = `${marked.replace(/[«»]/g, "")}\n`;
  const expected = `${marked.replace(/«([^»]*)»/g, (_, value) => stars(value))}\n`;
  expect([written([text], names), written([Buffer.from(text)], names)]).toEqual([expected, expected]);
}

test.each([
  `{"authorization":"«Bearer abc»","next":"stays"}`,
  `{ "Set-Cookie" : [ "«a=b; Path=/»", "«c=d»" ], "n": 1 }`,
  `{"access_token":"«é\\"\\\\»","SecretAccessKey":"«a»","X-API-KEY":"«b»","apiKey":"«c»","DBPASSWORD":"«d»"}`,
  `{"secret":{"type":"text","value":"«a»","more":["«b»",null]},"after":"stays"}`,
  `{"Credentials":{"AccessKeyId":"stays","SessionToken":"«a»"}}`,
  String.raw`{"body":"{\"password\":\"«a\\\"b»\",\"user\":\"stays\"}"}`,
  String.raw`{"head":"GET / HTTP/1.1\r\nCookie: «a=b; c=d»\r\nHost: stays\r\n"}`,
  `{"url":"/cb?code=1&access_token=«a%2Fb»&state=2","msg":"Authorization: «Bearer abc»"}`,
  `{ password: '«it\\'s»', user: 'stays', token: «1234», 'x-api-key': "«a'b»" }`,
  `{\n  cookie: [\n    '«a=b»',\n    '«c=d»'\n  ],\n  private_key: '«a\\n»' +\n    '«b»',\n  host: 'stays'\n}`,
  `Map(2) { 'authorization' => '«Basic abc»', 'host' => 'stays' }`,
  `{ secret: <Buffer «61 62 63»> }`,
  `[ 'Host', 'stays', 'Authorization', '«Bearer abc»', 'X-Api-Key', '«${TOKEN}»' ]`,
  `Authorization: «Digest user="a", response="b"»\r\nAccept: stays\r\nX-Auth-Token: «abc»\r`,
  `> cookie: «a=b»\n< Set-Cookie: «c=d; Secure»`,
  `password: «hunter2»`,
  `curl -H 'Authorization: «Bearer abc»' stays`,
  `12:00 sent Authorization: «Bearer ${TOKEN}» with token: «${TOKEN}» to a host`,
  `"GET /login?user[password]=«a,b»&next=1 HTTP/1.1" 200`,
  `level=info token=«abc» password="«a b»" user=stays`,
  `Server=db;Password=«abc»;User=stays`,
])("masks %s", (marked) => expectMarked(marked));

test.each([
  `{"max_tokens":100,"total_tokens":5,"token_type":"Bearer","tokenizer":"bpe","password_changed":"today"}`,
  `{"token":null,"secret":false,"password":"","names":["token","password","authorization","cookie"]}`,
  `{"msg":"bad token: ","next":"stays","url":"/?token=","last":"'secret': ","end":"password: required"}`,
  `{\n  token: undefined,\n  password: null,\n  secret: RTSecret<[REDACTED]>,\n  cookie: [Getter]\n}`,
  `Invalid password: too short. The secret, they say, is practice.`,
  `SyntaxError: Unexpected token: '}' and Unexpected token: {\n"next line"`,
  `Token: the unit that a model reads`,
  `Enter your password: \nnext`,
  `if (token === other || secret == 1 || password => 2) token = next;`,
  `Authorization:\nHost: stays`,
  `failed authorization: token expired`,
])("leaves %s", (text) => expectMarked(text));

test("a number becomes a string of its length, or nines", () => {
  expect(written([String.raw`{"password":123456,"token":42,"body":"{\"secret\":-1234.5}"}`])).toBe(
    String.raw`{"password":"****","token":99,"body":"{\"secret\":\"***\"}"}`,
  );
});

test("more names count in any case, and a short one only as a word", () => {
  expectMarked(`{"cardNumber":"«1»","CARD_NUMBER":"«2»","userPin":"«3»","pin":"«4»","spin":"5"}`, [
    "card-number",
    "pin",
  ]);
});

test.each(["token", [""], ["a", 1], ["a|b"]].map((names) => [names]))("the names %j are refused", (names) => {
  expect(() => checkNames(names)).toThrow(TypeError);
});

const HARMLESS = ["bad token: ", "token=", "'password': ", '"secret": [', "cookie: {", "\\", '"', "é😀\n", 12.5, null];

function record(random: Random, depth: number): unknown {
  if (!depth) return random.pick(HARMLESS);
  const secret = random.pick<unknown>([TOKEN, MARK + TOKEN, `\u0001\\${TOKEN}\\`, [TOKEN], { value: TOKEN }, 48151623]);
  const members = [
    [random.pick(["token", "set-cookie", "DB_PASSWORD"]), secret],
    [random.pick(["note", "max_tokens"]), record(random, depth - 1)],
    ["list", [record(random, depth - 1), "kept"]],
    ["body", JSON.stringify({ password: secret })],
    ["url", `/path?token=${TOKEN}&a=kept`],
  ];
  return Object.fromEntries(members.filter(() => random.below(3)));
}

function chunksOf(random: Random, text: string) {
  const [bytes, longest, chunks] = [Buffer.from(text), random.pick([1, 5, 40, 4000]), [] as Buffer[]];
  for (let at = 0; at < bytes.length; at += chunks[chunks.length - 1].length) {
    chunks.push(bytes.subarray(at, at + 1 + random.below(longest)));
  }
  return chunks;
}

function expectHidden(output: string, text: string, seed: number) {
  const facts = (shown: string) => [Buffer.byteLength(shown), shown.split("kept").length];
  expect(output, `seed ${seed}`).not.toMatch(/Kx2|Lm8R|4815|1623/);
  expect(facts(output), `seed ${seed}: ${output}`).toEqual(facts(text));
}

test("random JSON in random chunks stays valid, and loses only its credentials", () => {
  for (let seed = 1; seed <= 400; seed++) {
    const random = new Random(seed);
    const text = `${JSON.stringify(record(random, 3), null, random.pick([0, 2]))}\n`;
    const output = written(chunksOf(random, text));
    expectHidden(output, text, seed);
    expect(() => JSON.parse(output), `seed ${seed}: ${output}`).not.toThrow();
  }
});

test("so does what util.inspect prints, also in colour", () => {
  for (let seed = 1; seed <= 200; seed++) {
    const random = new Random(seed);
    const value = {
      headers: { authorization: MARK + TOKEN, cookie: [TOKEN], kept: 1 },
      secret: `${TOKEN}\n`.repeat(8),
    };
    const text = `${inspect(value, { colors: seed % 2 === 0, breakLength: random.pick([20, 80, Infinity]) })}\n`;
    expectHidden(written(chunksOf(random, text)), text, seed);
  }
});

test("a value of a megabyte is masked to its end", () => {
  const pieces = Array<string>(256).fill(TOKEN.repeat(256));
  expect(written([`{"token":"`, ...pieces, `","a":"kept"}`]).replace(/\*+/, "*")).toBe(`{"token":"*","a":"kept"}`);
});

describe("in a process", () => {
  testFieldsInExits("node");
  testFieldsInOutput("node");
});
