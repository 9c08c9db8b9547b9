import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { STORED_PACKAGES } from '../src/stored-packages.js';

const NEUTRAL = ['--owner=0', '--group=0', '--numeric-owner', '--mtime=@0'];

/** Keeps the code of the packages that are installed in `folder` as `NAME.tgz` in `target`. */
export function storePackages(folder, target) {
  for (const name of STORED_PACKAGES) {
    const cwd = join(folder, 'node_modules/@log', name);
    const code = fs
      .readdirSync(join(cwd, 'dist'), { recursive: true })
      .filter((file) => /\.[cm]js$/.test(file));
    const files = ['package.json', ...code.sort().map((file) => `dist/${file}`)];
    const archive = execFileSync('tar', ['-c', ...NEUTRAL, ...files], { cwd, maxBuffer: Infinity });
    fs.writeFileSync(join(target, `${name}.tgz`), gzipSync(archive, { level: 9 }));
  }
}
