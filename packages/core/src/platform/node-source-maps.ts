import type { SourceMapPayload, SourceMapping } from 'node:module';
import { fs } from './node-builtins.js';
import type { SourceMapLookup } from './platform.js';

export function toFilePath(location: string): string {
  try {
    return process.getBuiltinModule('node:url').fileURLToPath(location);
  } catch {
    return location;
  }
}

export function loadSourceMap(file: string): SourceMapLookup | undefined {
  try {
    const comments = fs.readFileSync(file, 'utf8').matchAll(/^\/\/# sourceMappingURL=(\S+)/gm);
    const reference = [...comments].at(-1)?.[1];
    if (reference === undefined) return undefined;
    const fileUrl = process.getBuiltinModule('node:url').pathToFileURL(file);
    const isInline = reference.startsWith('data:');
    const mapUrl = isInline ? fileUrl : new URL(reference, fileUrl);
    const text = isInline
      ? Buffer.from(reference.slice(reference.indexOf(',') + 1), 'base64').toString()
      : fs.readFileSync(mapUrl, 'utf8');
    return createLookup(JSON.parse(text) as SourceMapPayload, mapUrl);
  } catch {
    // With no usable map, the position in the running file is the best there is.
    return undefined;
  }
}

function createLookup(payload: SourceMapPayload, mapUrl: URL): SourceMapLookup {
  const map = new (process.getBuiltinModule('node:module').SourceMap)(payload);
  const { sourceRoot } = payload;
  const base = sourceRoot ? new URL(sourceRoot.replace(/\/?$/, '/'), mapUrl) : mapUrl;
  return (line, column) => {
    const mapping: Partial<SourceMapping> = map.findEntry(line - 1, column - 1);
    const { originalSource, originalLine } = mapping;
    if (originalSource === undefined || originalLine === undefined) return undefined;
    const source = URL.canParse(originalSource, base.href)
      ? new URL(originalSource, base).href
      : originalSource;
    return { file: toFilePath(source), line: originalLine + 1 };
  };
}
