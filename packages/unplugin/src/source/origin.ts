import { dirname, resolve } from 'node:path';
import { unescape } from 'node:querystring';
import { fileURLToPath, pathToFileURL } from 'node:url';
import {
  AnyMap,
  originalPositionFor,
  sourceContentFor,
  type SectionedSourceMapInput,
  type TraceMap,
} from '@jridgewell/trace-mapping';
import { readText } from './files.js';
import { Module } from './module.js';

export interface OriginalPosition {
  readonly file: string;
  readonly line: number;
  readonly column: number;
  /** The parsed original source, if it is available. */
  readonly module: Module | undefined;
}

/** Maps the plugin's input back to the original source, which a compiler may have changed. */
export interface Origin {
  /** The map that the file's own `sourceMappingURL` comment names. */
  readonly linkedMap?: TraceMap;
  /** Whether the code is still the text of the file. */
  readonly isUntouched?: boolean;
  originalPositionOf(offset: number): OriginalPosition | undefined;
}

/**
 * `bundlerMap` returns the source map of earlier plugins. The result is `undefined` if they moved
 * lines and gave no map.
 */
export function findOrigin(module: Module, bundlerMap: () => unknown): Origin | undefined {
  const { file, text } = module;
  const onDisk = readText(file) ?? text;
  if (withoutBom(onDisk) === withoutBom(text)) {
    const linkedMap = readLinkedMap(module);
    const origin = linkedMap ? mapped(module, linkedMap) : unmoved(module);
    return { ...origin, linkedMap, isUntouched: true };
  }
  const map = parseMap(bundlerMap(), file);
  // If no plugin gave a map, Rollup supplies an identity map, which is of no use here.
  if (map && map.sourcesContent?.[0] !== text) return mapped(module, map);
  return onDisk.split('\n').length === text.split('\n').length ? unmoved(module) : undefined;
}

function withoutBom(text: string): string {
  return text.replace(/^\uFEFF/, '');
}

function unmoved(module: Module): Origin {
  return {
    originalPositionOf: (offset) => ({ file: module.file, ...module.positionOf(offset), module }),
  };
}

function mapped(module: Module, map: TraceMap): Origin {
  const originals = new Map<string, Module | undefined>();
  return {
    originalPositionOf(offset) {
      const { source, line, column } = originalPositionFor(map, module.positionOf(offset));
      if (source === null) return undefined;
      const file = source.startsWith('file:///') ? fileURLToPath(source) : source;
      if (!originals.has(file)) {
        const text = sourceContentFor(map, source) ?? readText(file);
        const original = text === undefined ? undefined : new Module(file, withoutBom(text));
        originals.set(file, original?.error === undefined ? original : undefined);
      }
      return { file, line, column, module: originals.get(file) };
    },
  };
}

function readLinkedMap({ file, text }: Module): TraceMap | undefined {
  const lastLine = text.trimEnd().split('\n').at(-1) ?? '';
  const [, link] = /^\/\/[#@] sourceMappingURL=(.+)$/.exec(lastLine) ?? [];
  if (link === undefined) return undefined;
  const [, inline] = /^data:[^,]*;base64,(.*)/.exec(link) ?? [];
  if (inline !== undefined) return parseMap(Buffer.from(inline, 'base64').toString(), file);
  const mapFile = resolve(dirname(file), unescape(link));
  return parseMap(readText(mapFile), mapFile);
}

/** A missing, empty or invalid map is ignored, as the bundlers ignore it. */
function parseMap(map: unknown, file: string): TraceMap | undefined {
  try {
    const parsed = new AnyMap(map as SectionedSourceMapInput, pathToFileURL(file).href);
    return parsed.sources.length > 0 ? parsed : undefined;
  } catch {
    return undefined;
  }
}
