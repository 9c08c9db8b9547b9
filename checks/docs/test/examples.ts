import { readdirSync, readFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { typeCheck } from './samples.js';

const DOC_COMMENT = /^[ \t]*\/\*\*[^]*?\*\//gm;
const EXAMPLE = /@example\b(?:\n```ts\n([^]*?)\n```)?/g;

/**
 * The faults in the `@example`s of the source in `folders`, as `file:line: message`, and the number
 * of examples. Each is one `ts` block, and a module of its own with all its imports.
 */
export function checkExamples(root, folders) {
  const examples = folders.flatMap(sourceFiles).flatMap(readExamples);
  const unfenced = examples.filter(({ code }) => code === undefined);
  const fenced = examples.filter(({ code }) => code !== undefined);
  return {
    count: examples.length,
    errors: [
      ...unfenced.map(({ page, line }) => `${relative(root, page)}:${line}: expected a ts block`),
      ...typeCheck(root, fenced).errors,
    ],
  };
}

function sourceFiles(folder) {
  return readdirSync(folder, { recursive: true })
    .filter((name) => /(?<!\.test)\.ts$/.test(name))
    .map((name) => join(folder, name));
}

function readExamples(page) {
  const source = readFileSync(page, 'utf8');
  return [...source.matchAll(DOC_COMMENT)].flatMap(({ 0: comment, index: start }) => {
    const text = comment.replace(/^[ \t]*\* ?/gm, '');
    return Array.from(text.matchAll(EXAMPLE), ({ 1: code, index }) => {
      const lineOfTag = (source.slice(0, start) + text.slice(0, index)).split('\n').length;
      return { page, line: lineOfTag + 1, code, given: [] };
    });
  });
}
