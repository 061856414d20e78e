/** A reason why a command cannot do its job, in words for the user. */
export class CannotRun extends Error {}
