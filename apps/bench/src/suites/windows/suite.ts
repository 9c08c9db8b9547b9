import { cpSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { installOnWindows } from 'windows-checks';
import type { Suite } from '../../harness/bench.js';

const BUILT = join(import.meta.dirname, '../..');

export const windows: Suite = {
  name: 'windows',
  description: "rotatingFile beside pino, on Windows' node.exe under Wine",
  async run({ settings: { rounds, scale, only } }) {
    const { version } = createRequire(import.meta.url)('pino/package.json') as { version: string };
    const app = await installOnWindows(['core', 'lock', 'rotate'], [`pino@${version}`]);
    try {
      cpSync(BUILT, join(app.folder, 'bench'), { recursive: true });
      writeFileSync(join(app.folder, 'bench/package.json'), '{ "type": "module" }');
      const program = 'bench/suites/windows/compare.js';
      process.stdout.write(await app.node(program, String(rounds), String(scale), only.source));
    } finally {
      app.remove();
    }
  },
};
