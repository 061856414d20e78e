import type { Model } from "../model.js";

export const nodemailer: Model = {
  packages: ["nodemailer"],
  majors: { nodemailer: [10] },
  calls: {
    createTransport: { holds: [{ from: ["0.auth"], result: ["options.auth", "transporter.options"] }] },
  },
};
