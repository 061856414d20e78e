export { seal } from "./seal.js";
export type { SealingKey } from "./key.js";
export { unseal, unsealRuntime } from "./unseal.js";
