import { join } from 'node:path';
import { entryPointsOf, readPackages } from '../../release/src/packages.js';

/** The entry points that users import, as `{ specifier, file }`. `file` holds the built types. */
export function publicEntryPoints() {
  return readPackages().flatMap((found) =>
    entryPointsOf([found])
      .filter(({ hasApi }) => hasApi)
      .map(({ specifier }) => {
        const { name, exports } = found.manifest;
        const { types } = exports[`.${specifier.slice(name.length)}`].import;
        return { specifier, file: join(found.folder, types) };
      }),
  );
}
