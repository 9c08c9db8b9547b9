/** An error with the `code` and `syscall` that one from `node:fs` has. */
export function systemError(syscall: string, code: string, number: number): Error {
  const message = `${code}: ${syscall} failed with error ${number}`;
  return Object.assign(new Error(message), { code, syscall });
}
