/** What stands on the web in the place of a function that needs Node.js. It throws when called. */
export function needsNode(name: string): () => never {
  return () => {
    throw new Error(
      `@log/core: ${name} needs Node.js, and this code was built for a browser or an edge runtime`,
    );
  };
}
