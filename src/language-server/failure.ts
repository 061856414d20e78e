import { CannotRun } from "../workspace/errors.js";

/** A crash's own message is left out, because it could quote the source. Node's errors have a code, and do not. */
export function describeFailure(error: unknown): string {
  if (error instanceof CannotRun || (error instanceof Error && "code" in error)) return error.message;
  return `secretally crashed (${error instanceof Error ? error.name : "error"}). Please report it.`;
}
