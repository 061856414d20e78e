import { scrypt } from "node:crypto";
import { safeEqual, type Secret } from "secretally";

export interface Credentials {
  /** Both in hexadecimal. */
  readonly salt: string;
  readonly hash: string;
}

function hashOf(password: string, salt: string): Promise<string> {
  return new Promise((resolve, reject) => {
    scrypt(password, Buffer.from(salt, "hex"), 32, (error, hash) => {
      if (error) reject(error);
      else resolve(hash.toString("hex"));
    });
  });
}

/** The type says that the password is looked at once. An unknown user costs as much time as a known one. */
export async function checkPassword(
  password: Secret<string, 1>,
  credentials: Credentials | undefined,
): Promise<boolean> {
  const [, hash] = password.exposeSecret((text) => hashOf(text, credentials?.salt ?? ""));
  return safeEqual(await hash, credentials?.hash ?? "");
}
