import { fs, path } from '../platform/node-builtins.js';
import { maskCredentialsBy, REDACTED } from '../redaction/credentials.js';
import { isSecretName, type NameTest } from '../redaction/secret-names.js';

/** What a developer wants to know of the machine on which a log was written. Sizes are bytes. */
export interface SystemReport {
  os: { name: string; version: string; kernel: string; arch: string };
  /** `limit` is the container's share of CPUs, where it has one. */
  cpu: { model: string; count: number; limit?: number };
  memory: { total: number; free: number; limit?: number };
  runtime: { name: string; version: string };
  program: {
    name: string;
    version?: string;
    path: string;
    cwd: string;
    args: string[];
    /** When the process started. It tells one run from the next where pids repeat. */
    started: string;
  };
  locale: string;
  timeZone: string;
  time: string;
}

/**
 * Describes this machine and program. It holds no environment variables.
 *
 * @example
 * ```ts
 * import { systemReport } from '@log/core';
 *
 * const { os, runtime } = systemReport();
 * console.log(os.name, runtime.version);
 * ```
 */
export function systemReport(): SystemReport {
  return createSystemReport(isSecretName);
}

export function createSystemReport(isSecret: NameTest): SystemReport {
  const os = process.getBuiltinModule('node:os');
  const cpus = os.cpus();
  const { locale, timeZone } = new Intl.DateTimeFormat().resolvedOptions();
  const cpuLimit = containerCpus();
  const memoryLimit = attempt(() => process.constrainedMemory()) ?? 0;
  const runtime = ['bun', 'deno'].find((name) => name in process.versions) ?? 'node';
  const release = readText('/etc/os-release');
  const releaseValue = (key: string): string | undefined =>
    new RegExp(`^${key}="?([^"\n]*)`, 'm').exec(release)?.[1];
  return {
    os: {
      name: releaseValue('NAME') ?? os.type(),
      version: releaseValue('VERSION') ?? os.version(),
      kernel: `${os.type()} ${os.release()}`,
      arch: process.arch,
    },
    cpu: {
      model: cpus[0]?.model ?? 'unknown',
      count: cpus.length,
      ...(cpuLimit > 0 && { limit: cpuLimit }),
    },
    memory: {
      total: os.totalmem(),
      free: os.freemem(),
      ...(memoryLimit > 0 && memoryLimit < os.totalmem() && { limit: memoryLimit }),
    },
    runtime: { name: runtime, version: process.versions[runtime] ?? 'unknown' },
    program: describeProgram(isSecret),
    locale,
    timeZone,
    time: new Date().toISOString(),
  };
}

function describeProgram(isSecret: NameTest): SystemReport['program'] {
  const script = process.argv[1] ?? process.execPath;
  const manifest = nearestManifest(attempt(() => fs.realpathSync(script)) ?? script);
  return {
    name: typeof manifest.name === 'string' ? manifest.name : path.basename(script),
    ...(typeof manifest.version === 'string' && { version: manifest.version }),
    path: script,
    cwd: attempt(() => process.cwd()) ?? 'unknown',
    args: redactArguments(process.argv.slice(2), isSecret),
    started: new Date(Date.now() - process.uptime() * 1e3).toISOString(),
  };
}

function redactArguments(args: string[], isSecret: NameTest): string[] {
  return args.map((argument, index) => {
    const flag = /^--?([\w.-]+)$/.exec(args[index - 1] ?? '')?.[1];
    if (flag !== undefined && isSecret(flag)) return REDACTED;
    const name = /^([\w.-]+)=/.exec(argument)?.[1];
    if (name !== undefined && isSecret(name)) return `${name}=${REDACTED}`;
    return maskCredentialsBy(isSecret, argument);
  });
}

function nearestManifest(file: string): { name?: unknown; version?: unknown } {
  const folder = path.dirname(file);
  if (folder === file) return {};
  const text = readText(path.join(folder, 'package.json')).trim();
  const manifest = attempt(() => JSON.parse(text) as { name?: unknown } | null);
  return manifest?.name === undefined ? nearestManifest(folder) : manifest;
}

/** The quota of control groups version 2, or else version 1; not above 0 where there is none. */
function containerCpus(): number {
  const [quota, period] = (
    readText('/sys/fs/cgroup/cpu.max') ||
    readText('/sys/fs/cgroup/cpu/cpu.cfs_quota_us') +
      readText('/sys/fs/cgroup/cpu/cpu.cfs_period_us')
  ).split(/\s+/);
  return Number(quota) / Number(period);
}

function readText(file: string): string {
  return attempt(() => fs.readFileSync(file, 'utf8')) ?? '';
}

function attempt<Result>(read: () => Result): Result | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}
