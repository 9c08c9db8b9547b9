import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { Ajv } from 'ajv';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { inspectConfig } from '../src/internal.js';
import { scratch, setVariables } from './support/scratch.js';

const isValid = new Ajv().compile(createRequire(import.meta.url)('@log/config/schema.json'));

function verdicts(text: string) {
  setVariables({ NUMBER: '5', SWITCH: 'true', DATABASE_URL: 'postgres://127.0.0.1:1/logs' });
  const file = scratch({ 'log.yaml': text }).path('log.yaml');
  try {
    return { editor: isValid(parse(text)), library: inspectConfig(file).files.length === 1 };
  } catch {
    return { editor: isValid(parse(text)), library: false };
  }
}

test.each([
  '{}',
  '{ $schema: ./schema.json, version: 1, level: DEBUG, categories: { db: warn, net: { sinks: [stderr] } } }',
  'sinks: [{ type: fileSink, path: a, mode: "0600", eol: crlf, fallback: { type: stderr, format: text } }]',
  'sinks: { a: { type: rotatingFile, path: a, maxSize: 100, restarts: "${NUMBER}", compress: "${SWITCH}" }, b: false }',
  'sinks: [{ type: console, format: text, level: warn }]',
  'sinks: [{ type: rotatingFile, path: a, lockTimeout: 0.5 }]',
  'formats: { a: { type: json, keys: { pid: false, msg: message } } }',
])('the JSON Schema and the library both accept %s', (text) => {
  expect(verdicts(text)).toEqual({ editor: true, library: true });
});

test.each([
  'levle: info',
  'limits: { depth: 0 }',
  'sinks: [{ type: file }]',
  'sinks: [{ type: stdout, path: a }]',
  'sinks: [{ type: pager }]',
  'sinks: [{ type: fixedLengthFile, path: a, maxRecords: 10000001 }]',
  'sinks: [{ type: flightRecorder, sink: stdout, maxBytes: 1023 }]',
  'sinks: [{ type: otel, protocol: grpc }]',
  'sinks: [{ type: rotatingFile, path: a, every: daily }]',
  'sinks: [{ type: stdout, fallback: { type: stderr, format: { type: text, color: 7 } } }]',
])('both refuse %s', (text) => {
  expect(verdicts(text)).toEqual({ editor: false, library: false });
});

test('both accept every sample of the manual', () => {
  const pages = ['../README.md', '../../../docs/configuration.md'];
  const manual = pages.map((page) => readFileSync(new URL(page, import.meta.url), 'utf8')).join('');
  const samples = Array.from(manual.matchAll(/^```yaml\n(.*?)^```/gms), (match) => match[1]);
  expect(samples.length).toBeGreaterThan(3);
  for (const sample of samples)
    expect(verdicts(sample), sample).toEqual({ editor: true, library: true });
});
