import { entryPointsOf } from './packages.js';
import { runNode } from './run-node.js';

// It runs in a package's folder, where Node.js resolves the package's own name by its `exports`.
const LIST_EXPORTS = `
  import { createRequire } from 'node:module';
  import { types } from 'node:util';

  const require = createRequire(process.cwd() + '/');
  const namesOf = (loaded) =>
    Object.keys(loaded).filter((name) => loaded[name] !== undefined).sort();
  const found = {};
  for (const { specifier, hasApi } of JSON.parse(process.argv[1])) {
    const required = require(specifier);
    if (types.isModuleNamespaceObject(required)) throw new Error(specifier + ' is not CommonJS');
    const imported = specifier.endsWith('.json') ? {} : await import(specifier);
    const itself = typeof required === 'function' ? ['module.exports'] : [];
    found[specifier] = hasApi
      ? { import: namesOf(imported), require: [...itself, ...namesOf(required)] }
      : {};
  }
  console.log(JSON.stringify(found));
`;

/** The names that `import` and `require` give, by entry point. Rejects if one does not load. */
export async function readRuntimeExports(packages) {
  const lists = packages.map(async (one) => {
    const args = ['--input-type=module', '-e', LIST_EXPORTS, JSON.stringify(entryPointsOf([one]))];
    return JSON.parse((await runNode(args, { cwd: one.folder })).stdout);
  });
  return Object.assign({}, ...(await Promise.all(lists)));
}

/** One line for each entry point or name that is gone. */
export function compareRuntimeExports(released, current) {
  return Object.entries(released).flatMap(([specifier, formats]) => {
    if (!current[specifier]) return `${specifier}: removed`;
    return Object.entries(formats).flatMap(([format, names]) =>
      names
        .filter((name) => !current[specifier][format]?.includes(name))
        .map((name) => `${specifier} ${name}: removed from ${format}`),
    );
  });
}
