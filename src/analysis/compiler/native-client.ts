import type * as ast from "typescript-7/ast" with { "resolution-mode": "import" };
import type * as api from "typescript-7/sync" with { "resolution-mode": "import" };

export type { api };

/** The `typescript/sync` and `typescript/ast` modules of the project's own compiler, and a connection to it. */
export interface Native {
  readonly sync: typeof api;
  readonly ast: typeof ast;
  readonly client: api.API;
}

/** A batch is passed as arguments, of which a call can take only so many. */
export function inBatches<Question, Answer>(
  questions: readonly Question[],
  ask: (part: Question[]) => readonly Answer[],
): Answer[] {
  const size = 5000;
  return Array.from({ length: Math.ceil(questions.length / size) }, (_, index) =>
    ask(questions.slice(index * size, (index + 1) * size)),
  ).flat();
}
