import { makesKey } from "../keys.js";
import type { Model } from "../model.js";

export const jose: Model = {
  packages: ["jose"],
  majors: { jose: [4, 5, 6] },
  calls: {
    // What is signed is only encoded, so anyone can read it. The key is a use.
    "new SignJWT new UnsecuredJWT new CompactSign new FlattenedSign new GeneralSign": { copies: ["0"] },
    "ProduceJWT.* SignJWT.setProtectedHeader CompactSign.setProtectedHeader FlattenedSign.setProtectedHeader": {
      copies: ["this", "0"],
    },
    "SignJWT.sign UnsecuredJWT.encode CompactSign.sign FlattenedSign.sign GeneralSign.sign GeneralSign.addSignature Signature.*":
      { uses: true, copies: ["this"] },
    // `base64url`.
    "encode decode": { copies: ["0"] },
    importPKCS8: makesKey("0"),
    // A symmetric key comes back as its bytes.
    importJWK: {
      holds: [
        { from: ["0"], result: [], hiddenAt: "" },
        { from: ["0.k"], result: [""] },
      ],
    },
    "exportJWK exportPKCS8": { reveals: ["0"] },
    "*": { uses: true },
  },
};
