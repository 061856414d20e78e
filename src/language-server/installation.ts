import { join } from "node:path";

/** Where this copy of the package is installed. */
export const PACKAGE_FOLDER = join(__dirname, "../..");
