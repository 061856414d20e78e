import bcrypt from "bcryptjs";
import type { Call } from "../support/claims.js";
import { mark } from "../support/mark.js";

export async function run(call: Call) {
  const salt = `$2b$04$${mark.padEnd(22, ".")}`;
  for (const name of ["hash", "hashSync"]) {
    await call(name, bcrypt, mark, 4);
    await call("getSalt", bcrypt, await call(name, bcrypt, "password", salt));
  }
  for (const name of ["compare", "compareSync"]) await call(name, bcrypt, mark, bcrypt.hashSync(mark, 4));
}
