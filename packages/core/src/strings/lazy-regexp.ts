/**
 * A Unicode regular expression that is built at its first use. As a literal, each `\p{…}` would be
 * expanded while the module is parsed, and together they would take a fifth of the import's time.
 */
export function lazyRegExp(source: string, flags = ''): () => RegExp {
  let built: RegExp | undefined;
  return () => (built ??= new RegExp(source, `${flags}u`));
}
