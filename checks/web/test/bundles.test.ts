import { join } from 'node:path';
import { build } from 'esbuild';
import { beforeAll, describe, expect, test } from 'vitest';
import * as onNode from '../fixtures/entry-points.js';
import { bundle, FIXTURES, WORKERD } from '../scripts/bundle.js';
import { needsNode, ON_NODE } from './expected.js';

const NODE_ONLY = {
  core: `stdoutSink stderrSink streamSink fileSink logDirectory systemReport captureCrashes
    enabledByFile levelFromArgv`,
  http: 'attachError requestLogger',
  testing: 'sinkConformance',
};

const namesIn = (entryPoints) =>
  Object.entries(entryPoints)
    .flatMap(([entry, names]) => Object.keys(names).map((name) => `${entry}.${name}`))
    .sort();

/** The folders of `dist` from which a bundle has code. */
const buildsIn = (files) => [
  ...new Set(files.flatMap((file) => /core\/(dist(?:\/web|\/edge)?)\//.exec(file)?.[1] ?? [])),
];

describe.each([
  { name: 'a browser', conditions: undefined, maxGzipped: 20_000 },
  { name: 'workerd', conditions: WORKERD, maxGzipped: 23_200 },
])('built for $name', ({ conditions, maxGzipped }) => {
  let entryPoints;

  beforeAll(async () => {
    const { code } = await bundle('entry-points.js', conditions);
    entryPoints = await import(
      `data:text/javascript;base64,${Buffer.from(code).toString('base64')}`
    );
  });

  test('each entry point exports exactly the names that it has on Node.js', () => {
    expect(namesIn(entryPoints)).toEqual(namesIn(onNode));
  });

  test('each name that needs Node.js says so when it is called', () => {
    for (const [entry, names] of Object.entries(NODE_ONLY)) {
      for (const name of names.split(/\s+/)) {
        expect(entryPoints[entry][name]).toThrow(new Error(needsNode(`${name}()`)));
      }
    }
  });

  test('the option systemReport is reported, and the logger works', () => {
    const [errors, sink] = [[], entryPoints.testing.memorySink()];
    const onError = ({ message }) => errors.push(message);
    entryPoints.core.createLogger({ systemReport: true, sinks: [sink], onError }).info('on');
    expect(errors).toEqual([needsNode('the option "systemReport"')]);
    expect(sink.messages).toEqual(['on']);
  });

  test('a program that logs one line stays small', async () => {
    expect((await bundle('minimal.js', conditions)).gzipped).toBeLessThan(maxGzipped);
  });
});

describe('the export conditions', () => {
  test.each([
    ['dist/web', { platform: 'browser' }],
    ['dist/web', { platform: 'browser', conditions: ['own'] }],
    ['dist/edge', { platform: 'browser', conditions: WORKERD }],
    ['dist/edge', { platform: 'node', conditions: ['workerd'] }],
    ['dist/edge', { platform: 'neutral', conditions: ['edge-light'] }],
    ['dist', { platform: 'node' }],
  ])('give esbuild %s for %j', async (folder, options) => {
    const { metafile, warnings } = await build({
      entryPoints: [join(FIXTURES, 'entry-points.js')],
      bundle: true,
      format: 'esm',
      write: false,
      metafile: true,
      ...options,
    });
    const files = Object.keys(metafile.inputs).filter((file) => !/by-browser-field/.test(file));
    expect(buildsIn(files)).toEqual([folder]);
    expect(warnings).toEqual([]);
  });

  test('give Vite dist/web when it has no condition but browser', async () => {
    const { modules } = await bundle('minimal.js', ['browser']);
    expect(buildsIn(Object.keys(modules))).toEqual(['dist/web']);
  });
});

test('the shared calls, with which each runtime is compared, log and redact', () => {
  expect(ON_NODE.records).toHaveLength(30);
  expect(ON_NODE.failures).toEqual([expect.stringContaining('unknown level "loud"')]);
  expect(JSON.stringify(ON_NODE)).not.toMatch(/hunter2|4111|ada@/);
});
