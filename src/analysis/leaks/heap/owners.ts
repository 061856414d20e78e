// The function that an object belongs to, as the heap sees it.

/** How much a function has given up to stay within its budget. Each stage includes those before it. */
export const STAGE = {
  exact: 0,
  /** It follows holders by their own names and by declarations only. */
  rough: 1,
  /** It seeks no other names of carriers either, and tells fewer objects apart. Only a recursive function gets here. */
  folded: 2,
  /** It is not followed into itself. */
  flat: 3,
} as const;

export type Stage = (typeof STAGE)[keyof typeof STAGE];

export function hasReached(stage: Stage, owner: Owner | undefined): boolean {
  return !!owner && owner.stage >= stage;
}

export interface Owner {
  /** Asks for the function to be analysed again, as more of it matters than did before. */
  lookAgain(): void;
  /** Likewise, because something that it relies on has changed. */
  noticeChange(): void;
  /** Likewise for a shared place. That can wait until others have written there too. */
  noticeWrite(): void;
  readonly stage: Stage;
  /** Whether it opens a secret, or a scope's proof rests on it. */
  readonly isVital: boolean;
  /** Whether it has been called while a scope is open, however far below that scope. */
  servesScope: boolean;
}
