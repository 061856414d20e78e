import { RTSecret, Secret } from "secretally";
import { readKey, sign, type ApiRequest } from "./sign.js";

const order: ApiRequest = { method: "POST", path: "/orders", body: '{"item":7}' };
const refund: ApiRequest = { method: "POST", path: "/refunds", body: '{"order":1}' };

// The compiler counts these two exposures. The limit is only a type; tspc passes it to the runtime.
const key: Secret<string, 2> = Secret.newWith(readKey);
const [once, orderSignature] = key.exposeSecret((k) => sign(order, k));
const [twice, refundSignature] = once.exposeSecret((k) => sign(refund, k));
console.log(order.path, orderSignature);
console.log(refund.path, refundSignature);
console.log(twice, `has used ${twice.exposureCount} of ${twice.limit} exposures and is wiped`);

// In a loop, exposures are counted at run time.
using pageKey = RTSecret.newWith(readKey, 3);
for (let page = 1; page <= 4; page++) {
  const request: ApiRequest = { method: "GET", path: `/orders?page=${page}`, body: "" };
  const signature = pageKey.tryExposeSecret((k) => sign(request, k));
  console.log(request.path, signature.ok ? signature.value : signature.error.message);
}
