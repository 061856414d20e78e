/** A reason why a project cannot be checked, in words for the user. */
export class CannotRun extends Error {}
