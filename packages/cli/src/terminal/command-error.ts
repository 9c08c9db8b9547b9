export const EXIT = { done: 0, failed: 1, usage: 2, unsent: 3 } as const;

/** Ends a command with an exit code of its own. Any other error ends it with `EXIT.failed`. */
export class CommandError extends Error {
  constructor(
    message: string,
    readonly exitCode: number,
  ) {
    super(message);
  }
}
