import { Secret } from "secretally";
import { readKey, sign } from "../src/sign.js";

const request = { method: "POST", path: "/orders", body: "" };

const key = Secret.newWith(readKey, 2);
const [once] = key.exposeSecret((k) => sign(request, k));
const [twice] = once.exposeSecret((k) => sign(request, k));
twice.exposeSecret((k) => sign(request, k));
