import os from 'node:os';
import { normalize } from 'node:path';
import { afterEach, expect, test, vi } from 'vitest';
import { logDirectory } from './log-directory.js';

afterEach(() => {
  vi.restoreAllMocks();
  vi.unstubAllEnvs();
});

test.each([
  ['linux', { XDG_STATE_HOME: 'relative' }, '/home/a/.local/state/shop'],
  ['linux', { XDG_STATE_HOME: '/state' }, '/state/shop'],
  ['darwin', {}, '/home/a/Library/Logs/shop'],
  ['win32', { LOCALAPPDATA: 'C:\\Local' }, 'C:\\Local\\shop\\Logs'],
])('on %s with %j it is %s', (platform, env, expected) => {
  vi.spyOn(process, 'platform', 'get').mockReturnValue(platform);
  vi.spyOn(os, 'homedir').mockReturnValue('/home/a');
  for (const [name, value] of Object.entries(env)) vi.stubEnv(name, value);
  expect(normalize(logDirectory('shop'))).toBe(normalize(expected));
});

test.each(['', '..', 'a/b'])('the name %j is refused', (name) => {
  expect(() => logDirectory(name)).toThrow('"appName" must be a name that is not a path');
});
