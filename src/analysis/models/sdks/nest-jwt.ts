import type { Model } from "../model.js";

export const nestJwt: Model = {
  packages: ["@nestjs/jwt"],
  majors: { "@nestjs/jwt": [12] },
  calls: {
    "new JwtService": { holds: [{ from: ["0.secret", "0.privateKey"], result: [] }] },
    // The payload is only encoded, so anyone can read it. The key is a use.
    "JwtService.sign JwtService.signAsync": { uses: true, copies: ["0"] },
    "JwtService.verify JwtService.verifyAsync": { uses: true },
  },
};
