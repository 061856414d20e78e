import type { Model } from "../model.js";
import { debug } from "./debug.js";

export const PACKAGE_MODELS: readonly Model[] = [debug];
