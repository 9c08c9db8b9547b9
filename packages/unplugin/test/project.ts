import { mkdirSync, mkdtempSync, realpathSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { onTestFinished } from 'vitest';
import { Settings } from '../src/options/options.js';
import { transform } from '../src/rewrite/transform.js';

/** A folder with these files, in which the `@log` packages resolve. It goes when the test ends. */
export function project(files = {}) {
  const root = realpathSync(mkdtempSync(join(tmpdir(), 'log-unplugin-')));
  onTestFinished(() => rmSync(root, { recursive: true, force: true }));
  write(root, files);
  mkdirSync(join(root, 'node_modules'), { recursive: true });
  for (const name of ['@log', '@types']) {
    const from = name === '@log' ? '../node_modules' : '../../../node_modules';
    symlinkSync(
      join(import.meta.dirname, from, name),
      join(root, 'node_modules', name),
      'junction',
    );
  }
  return root;
}

export function write(root, files) {
  for (const [name, text] of Object.entries<string>(files)) {
    mkdirSync(dirname(join(root, name)), { recursive: true });
    writeFileSync(join(root, name), text);
  }
}

/** Runs the transform alone, with no bundler around it. */
export function rewrite(code, { file = 'app.ts', root = '/project', ...options } = {}) {
  const [warnings, watched] = [[], []];
  const output = transform(code, join(root, file), new Settings({ root, ...options }), {
    earlierMap: () => undefined,
    followsLinkedMaps: false,
    warn: (message) => warnings.push(message),
    watch: (path) => watched.push(path),
  });
  return { code: output?.code ?? code, warnings, watched };
}
