import { expect, test } from 'vitest';
import { Settings } from './options.js';

test.each([
  [{ minlevel: 'info' }, 'unknown option "minlevel"'],
  [{ minLevel: 'loud' }, '"minLevel": unknown level "loud"; the levels are trace, debug'],
  [{ minLevel: 30 }, '"minLevel" must be a level'],
  [{ minLevel: { 'src/**': 'loud' } }, '"minLevel" for "src/**": unknown level "loud"'],
  [{ minLevel: { '': 'info' } }, 'not a glob'],
  [{ loggers: 'log' }, '"loggers" must be an array'],
  [{ loggers: ['req.*'] }, 'an expression such as "req.log"'],
  [{ include: ['!test/**'] }, '"include" must be a glob'],
  [{ levels: { audit: 'high' } }, '"levels.audit" must be a whole number'],
  [null, '"options" must be an object'],
])('refuses %j', (options, message) => {
  expect(() => new Settings(options)).toThrow(message);
});

test('the last glob that matches gives the level', () => {
  const minLevel = {
    '**': 'WARNING',
    './src/db/**': 'trace',
    '**/*.hot.ts': 'off',
    '/etc/*': 'info',
  };
  const settings = new Settings({ root: '/my [app]', minLevel });
  expect(settings.minLevelOf('/my [app]/src/main.ts')).toBe(40);
  expect(settings.minLevelOf('/my [app]/src/db/.hidden/pool.ts')).toBe(10);
  expect(settings.minLevelOf('/my [app]/src/db/pool.hot.ts')).toBe(Infinity);
  expect(settings.minLevelOf('/sibling/src/db/pool.ts')).toBe(40);
  expect(settings.minLevelOf('/etc/pool.ts')).toBe(30);
});

test('leaves node_modules out, unless told otherwise', () => {
  const files = ['/app/src/a.ts', '/shared/a.ts', '/app/node_modules/a/a.js', '/node_modules/a.js'];
  const covered = (options) =>
    files.map((file) => new Settings({ root: '/app', ...options }).covers(file));
  expect(covered({})).toEqual([true, true, false, false]);
  expect(covered({ exclude: [] })).toEqual([true, true, true, true]);
  expect(covered({ include: 'src/**' })).toEqual([true, false, false, false]);
});
