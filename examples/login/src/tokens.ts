import { errors, jwtVerify, SignJWT } from "jose";
import type { RTSecret, Unlimited } from "secretally";

export type SigningKey = RTSecret<string, Unlimited>;

const encoder = new TextEncoder();

export function issueToken(key: SigningKey, user: string, lifetime: string): Promise<string> {
  const claims = new SignJWT().setProtectedHeader({ alg: "HS256" }).setSubject(user).setExpirationTime(lifetime);
  return key.exposeSecret((k) => claims.sign(encoder.encode(k)));
}

/** The user that a token was issued to, or `undefined` if it is not valid. */
export async function verifyToken(key: SigningKey, token: string): Promise<string | undefined> {
  try {
    const { payload } = await key.exposeSecret((k) => jwtVerify(token, encoder.encode(k), { algorithms: ["HS256"] }));
    return payload.sub;
  } catch (error) {
    if (error instanceof errors.JOSEError) return undefined;
    throw error;
  }
}
