import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { promisify } from 'node:util';
import { onTestFinished, vi } from 'vitest';

const { resolve } = createRequire(import.meta.url);

export const eventually = (check) => vi.waitFor(check, { timeout: 40_000, interval: 50 });

/** A pm2 with a home of its own, which calls no other host. */
export class Pm2 {
  home = fs.mkdtempSync(join(tmpdir(), 'pm2-'));
  env = {
    PATH: process.env.PATH,
    TZ: 'America/St_Johns',
    PM2_HOME: this.home,
    PM2_DISABLE_VERSION_CHECK: 'true',
    PM2_NO_INTERACTION: 'true',
  };
  /** What the command given to `follow` has printed. */
  printed = '';

  constructor() {
    // Without this file, pm2 takes the run for its first, and looks for a newer version.
    fs.writeFileSync(join(this.home, 'touch'), '1');
    fs.symlinkSync(join(import.meta.dirname, '../node_modules'), join(this.home, 'node_modules'));
  }

  run(...args) {
    const options = { cwd: this.home, env: this.env, timeout: 50_000 };
    return promisify(execFile)(process.execPath, [resolve('pm2/bin/pm2'), ...args], options);
  }

  /** Starts one of pm2's programs, and returns a function that ends it. */
  follow(program, ...args) {
    const options = { cwd: this.home, env: this.env, timeout: 300_000 };
    const child = spawn(process.execPath, [resolve(`pm2/bin/${program}`), ...args], options);
    const closed = once(child, 'close');
    for (const stream of [child.stdout, child.stderr]) {
      createInterface(stream).on('line', (line) => (this.printed += `${line}\n`));
    }
    return () => (child.kill('SIGINT'), closed);
  }

  /** Writes a CommonJS program that has `core` and `log`, and gives its path. */
  write(name, source) {
    const file = join(this.home, `${name}.cjs`);
    fs.writeFileSync(file, `const core = require('@log/core'), { log } = core;\n${source}`);
    return file;
  }

  /** Starts an app in cluster mode, until the test ends. Its logs are `NAME.out` and `NAME.err`. */
  async start(name, source, settings = {}) {
    const app = {
      ...{ name, script: this.write(name, source), exec_mode: 'cluster', autorestart: false },
      node_args: [],
      ...{ merge_logs: true, out_file: `${name}.out`, error_file: `${name}.err`, ...settings },
    };
    fs.writeFileSync(join(this.home, `${name}.json`), JSON.stringify({ apps: [app] }));
    onTestFinished(async () => void (await this.run('delete', name)));
    await this.run('start', `${name}.json`);
  }

  read(name) {
    const file = join(this.home, name);
    return fs.existsSync(file) ? fs.readFileSync(file, 'utf8') : '';
  }

  remove() {
    fs.rmSync(this.home, { recursive: true, force: true, maxRetries: 3 });
  }
}
