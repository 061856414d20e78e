import nodemailer from "nodemailer";
import type { Call } from "../../../models/support/claims.js";
import { mark } from "../../../models/support/mark.js";
import { host } from "../../../models/support/servers.js";

export const internals = ["transporter.auth", "transporter.mailer"];

export async function run(call: Call) {
  await call("createTransport", nodemailer, { host, auth: { user: "app", pass: mark } });
  await call("createTransport", nodemailer, `smtp://app:${mark}@${host}`);
}
