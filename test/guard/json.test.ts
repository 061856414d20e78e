import { generateKeyPairSync } from "node:crypto";
import { inspect } from "node:util";
import { describe, expect, test } from "vitest";
import { Channel } from "../../src/guard/output/channel.js";
import { Random } from "../support/random.js";
import { guardOf, PLAIN, stars } from "./support.js";

const PEM = String(generateKeyPairSync("ed25519").privateKey.export({ type: "pkcs8", format: "pem" }));
const ACCOUNT = {
  type: "service_account",
  project_id: "orders-production-4821",
  private_key: PEM,
  client_email: "deploy@orders-production-4821.iam.example.com",
  token_uri: "https://oauth2.example.com/token",
  universe_domain: "example-apis.com",
};
const LOGIN = { username: "application", password: 'p"4f\\Q9 zXw2', port: 5432, retries: 3, tls: true, ca: null };

describe("JSON stays valid", () => {
  test("where the value is a number", () => {
    const { redact } = guardOf(48213975, "7305918264", -0.5829173);
    const cases = [
      [`{"pin":48213975,"ok":1}`, `{"pin":"******","ok":1}`],
      [`[1,48213975, 7305918264]`, `[1,"******", "********"]`],
      [`{\n  "pins": [\n    1,\n    48213975\n  ]\n}`, `{\n  "pins": [\n    1,\n    "******"\n  ]\n}`],
      [`{"a":-148213975.5e3,"b":-0.5829173}`, `{"a":"************","b":"********"}`],
      [`{"text":"a,48213975,[48213975] \\"48213975"}`, `{"text":"a,********,[********] \\"********"}`],
      [`{"text":"{\\"pin\\":48213975}"}`, `{"text":"{\\"pin\\":\\"****\\"}"}`],
      [`pin: 48213975, a,48213975,b`, `pin: ********, a,********,b`],
    ];
    expect(cases.map(([text]) => redact(text))).toEqual(cases.map(([, shown]) => shown));
  });

  test("where the value is JSON that is logged in parsed form", () => {
    const { redact } = guardOf(JSON.stringify({ type: "login", ...LOGIN }));
    expect(JSON.parse(redact(JSON.stringify({ id: 7, result: { type: "login", ...LOGIN } })))).toEqual({
      id: 7,
      result: { ...LOGIN, type: "login", username: "*".repeat(11), password: "*".repeat(14), port: "**", retries: 9 },
    });
  });

  test("where the value starts or ends within an escape", () => {
    const { redact } = guardOf("n4fQ9zXw2", "01Lr8Tb6Vn", "Hq3Jd7Km\\");
    const text = JSON.stringify(["\n4fQ9zXw2", "\x01Lr8Tb6Vn", 'Hq3Jd7Km"']);
    expect(JSON.parse(redact(text))).toEqual(["*".repeat(10), "*".repeat(14), "*".repeat(10)]);
  });

  test("however it is split", () => {
    const values = [48213975, 7305918264017, LOGIN, ACCOUNT, [PLAIN, 1.5]];
    for (const indent of [0, 2]) {
      const { redactor } = guardOf(...values.map((value) => JSON.stringify(value, null, indent)));
      for (let seed = 1; seed <= 300; seed++) {
        const random = new Random(seed);
        const [one, other] = [random.pick(values), random.pick(values)];
        const text = JSON.stringify(seed % 3 ? { one, all: [other], text: JSON.stringify(one) } : [one], null, indent);
        const [channel, longest] = [new Channel(redactor), random.pick([2, 9, 40, 400])];
        let output = "";
        while (output.length < text.length) {
          output += channel.begin(text.slice(output.length, output.length + 1 + random.below(longest))).output;
        }
        expect(() => JSON.parse(output), `seed ${seed}: ${output}`).not.toThrow();
        expect(output, `seed ${seed}`).not.toMatch(/48213975|73059182|zXw2/);
        expect(output).not.toContain(PEM.slice(60, 68));
      }
    }
  });
});

describe("the credentials in a value count on their own", () => {
  test.each([0, 2])("in a service account, with an indent of %i", (indent) => {
    const { redact } = guardOf(Buffer.from(`${JSON.stringify(ACCOUNT, null, indent)}\n`));
    const { private_key, ...harmless } = ACCOUNT;
    for (const print of [inspect, (value: object) => JSON.stringify(value, null, 2)]) {
      expect(redact(print({ private_key }))).not.toContain(PEM.slice(60, 68));
      expect(redact(print(harmless))).toBe(print(harmless));
    }
  });

  test.each<[string, string[], string[]]>([
    [JSON.stringify(LOGIN), [LOGIN.password], ["application"]],
    [
      JSON.stringify({
        Name: "production/orders",
        SecretString: JSON.stringify({ host: "db.internal", pass: "open sesame" }),
      }),
      ["open sesame"],
      ["production/orders", "db.internal"],
    ],
    [
      JSON.stringify({ STRIPE: PLAIN, stage: "production", apiKeys: ["first-key", "other-key"], pin: 48213975 }),
      [PLAIN, "first-key", "other-key", "48213975"],
      ["production"],
    ],
    [
      JSON.stringify({ [PLAIN]: "tenant-one", url: "redis://:open-sesame@cache" }),
      [PLAIN, "open-sesame"],
      ["tenant-one"],
    ],
    [JSON.stringify({ secrets: { db: "open sesame" }, auth: { provider: "firebase" } }), ["open sesame"], ["firebase"]],
    [
      "Server=db.internal;User Id=application;Password=open, sesame&co;",
      ["open, sesame&co"],
      ["db.internal", "application"],
    ],
    [`Driver={SQL Server};PWD={open;se}}same};UID=application`, ["open;se}same"], ["SQL Server", "application"]],
    [`Data Source=db; Password = "open;""sesame"`, ['open;"sesame'], ["Data Source"]],
    ["host=db.internal password='open \\'sesame' dbname=customers", ["open 'sesame"], ["customers"]],
    ["host=db.internal password=open-sesame dbname=customers", ["open-sesame"], ["customers"]],
    ["cache.internal:6380,password=4fQ9zXw2Lr8=,ssl=True", ["4fQ9zXw2Lr8="], ["cache.internal"]],
    ["SharedAccessKeyName=RootManager;SharedAccessKey=4fQ9+zXw2/Lr8==", ["4fQ9+zXw2/Lr8=="], ["RootManager"]],
    ["https://files.example.com/a?version=2024-11-04&sig=4fQ9%2BzXw2", ["4fQ9+zXw2"], ["2024-11-04"]],
    [`https://${PLAIN}@git.example.com/repository`, [PLAIN], ["repository"]],
    [
      "STAGE=production\nDB=postgres://app:open-sesame@db\nAPI_TOKEN=first-key",
      ["open-sesame", "first-key"],
      ["production"],
    ],
  ])("in %j", (value, credentials, harmless) => {
    const { redact } = guardOf(value);
    expect([...credentials, ...harmless].map(redact)).toEqual([...credentials.map(stars), ...harmless]);
  });

  test.each([`password="${'a""\\'.repeat(500)}`, "?token=4fQ9".repeat(60), "[".repeat(3000) + "]".repeat(3000)])(
    "and a value that is hard to parse is guarded all the same: %#",
    (value) => expect(guardOf(value).redact(btoa(value))).toBe(stars(btoa(value))),
  );

  test("and a short one counts with its name", () => {
    const { redact } = guardOf(`{ "user": "app", "password": "k3y" }`);
    expect(redact(`{"level":30,"password":"k3y"} k3y`)).toBe(`{"level":30,"password":"***"} k3y`);
  });
});
