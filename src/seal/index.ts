export { seal } from "./seal.js";
export type { SealingKey } from "./token.js";
export { unseal, unsealRuntime } from "./unseal.js";
