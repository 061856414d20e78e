import * as jose from "jose";
import type { Call } from "../support/claims.js";
import { mark, PRIVATE_KEY } from "../support/mark.js";

export async function run(call: Call) {
  const bytes = Buffer.from(mark.padEnd(32, "."));
  const key = await call("importPKCS8", jose, PRIVATE_KEY, "EdDSA", { extractable: true });
  await call("exportPKCS8", jose, key);
  const jwk = await call<object>("exportJWK", jose, key);
  await call("exportJWK", jose, await call("importJWK", jose, { ...jwk, ext: true }, "EdDSA"));
  await call("importJWK", jose, { kty: "oct", k: bytes.toString("base64url") }, "HS256");

  const signer = new jose.GeneralSign(bytes);
  signer.addSignature(bytes).setProtectedHeader({ alg: "HS256" });
  await call("GeneralSign.sign", { bytes, sign: () => signer.sign() });
  const token = await new jose.SignJWT({}).setProtectedHeader({ alg: "HS256" }).sign(bytes);
  await call("jwtVerify", jose, token, bytes);
  await call("calculateJwkThumbprint", jose, jwk);
}
