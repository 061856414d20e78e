export { seal } from "./seal.js";
export type { SealingKey } from "./cipher.js";
export { unseal, unsealRuntime } from "./unseal.js";
