// Prints the size of a program that logs one line. `--modules` also lists what is in it.
import { relative } from 'node:path';
import { bundle, FIXTURES, WORKERD } from './bundle.js';

const kilobytes = (bytes) => `${(bytes / 1000).toFixed(1)} kB`;

for (const [name, conditions] of [['browser'], ['workerd', WORKERD]]) {
  const { code, gzipped, modules } = await bundle('minimal.js', conditions);
  console.log(`${name}: ${kilobytes(gzipped)} gzipped, ${kilobytes(code.length)} minified`);
  if (!process.argv.includes('--modules')) continue;
  const sizes = Object.entries(modules).map(([file, module]) => [module.renderedLength, file]);
  for (const [size, file] of sizes.sort(([a], [b]) => b - a)) {
    console.log(`  ${kilobytes(size)} before minifying: ${relative(FIXTURES, file)}`);
  }
}
