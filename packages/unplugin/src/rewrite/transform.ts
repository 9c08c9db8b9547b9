import remapping from '@jridgewell/remapping';
import { encodedMap, type TraceMap } from '@jridgewell/trace-mapping';
import type { SourceMap } from 'magic-string';
import type { Node } from 'oxc-parser';
import type { Settings } from '../options/options.js';
import { ImportedFiles } from '../source/files.js';
import { Module } from '../source/module.js';
import { findOrigin } from '../source/origin.js';
import { isFunction, walk } from '../source/syntax.js';
import { TraceSession } from '../trace/session.js';
import { Editor, isChainedOn, type Output } from './editor.js';
import { STAMP_KEY } from './footer.js';
import { CallFinder, mayHoldLogCalls, type LogCall } from './log-calls.js';

/** The services that the transform needs from the bundler. */
export interface Host {
  /** The source map of what earlier plugins did to the file, if there is one. */
  earlierMap(): unknown;
  /**
   * Whether the bundler follows a file's `sourceMappingURL`. The plugin's map hides that link, so
   * the transform must then chain the two maps.
   */
  readonly followsLinkedMaps: boolean;
  warn(message: string): void;
  watch(file: string): void;
}

const importedFiles = new ImportedFiles();

/** Strips, guards and stamps one file's log calls. `undefined` means that it stays as it is. */
export function transform(
  code: string,
  file: string,
  settings: Settings,
  host: Host,
): Output | undefined {
  if (!mayHoldLogCalls(code, settings.levels)) return undefined;
  const module = new Module(file, code);
  const name = settings.relativePath(file);
  if (module.error !== undefined) {
    host.warn(`${name} cannot be parsed, so its log calls stay as they are: ${module.error}`);
    return undefined;
  }

  const originOf = once(() => findOrigin(module, () => host.earlierMap()));
  const session = new TraceSession(settings.loggers, importedFiles);
  const calls = new CallFinder(session, settings.levels).find(module, originOf);
  for (const imported of session.filesRead) host.watch(imported);
  if (calls.length === 0) return undefined;

  // A library may have been built with this plugin, and a second stamp would be an argument.
  const isStamped = code.includes(STAMP_KEY);
  const editor = new Editor(module);
  for (const call of calls) {
    const { node, site, kind } = call;
    if (editor.isRemoved(node) || (isStamped && kind === 'check')) continue;
    const canBeVoid = kind === 'check' || !isChainedOn(module, node);
    if (canBeVoid && isBelow(call, settings.minLevelOf(site?.file ?? file))) {
      if (editor.strip(call).some(changesState)) {
        const location = site ? `${settings.relativePath(site.file)}:${site.line}` : name;
        host.warn(`${location}: a log call was removed whose arguments assign, delete or yield`);
      }
    } else if (!isStamped) {
      if (canBeVoid) editor.guard(call);
      if (site && settings.callSite) {
        editor.stamp(call, { ...site, file: settings.relativePath(site.file) });
      }
    }
  }

  const origin = originOf();
  if (origin === undefined && settings.callSite) {
    host.warn(`${name} is not stamped: an earlier plugin compiled it without a source map`);
  }
  // A file that another plugin has loaded may be JavaScript by now, whatever its name.
  const output = editor.finish(module.isTypeScript && origin?.isUntouched === true);
  if (!output || !host.followsLinkedMaps || !origin?.linkedMap) return output;
  return { code: output.code, map: chain(output.map, origin.linkedMap) };
}

function isBelow({ level }: LogCall, minLevel: number): boolean {
  return minLevel === Infinity || (level !== undefined && level.value < minLevel);
}

function changesState(expression: Node): boolean {
  let found = false;
  walk(expression, (node) => {
    found ||= /^(Assignment|Update|Yield)Expression$/.test(node.type);
    found ||= node.type === 'UnaryExpression' && node.operator === 'delete';
    return !isFunction(node);
  });
  return found;
}

function chain(map: SourceMap, earlier: TraceMap): SourceMap {
  const resolved = { ...encodedMap(earlier), sources: earlier.resolvedSources, sourceRoot: '' };
  const chained = remapping(map.toString(), (_, { depth }) => (depth === 1 ? resolved : null));
  return Object.assign(map, chained);
}

function once<Value>(compute: () => Value): () => Value {
  let computed: { value: Value } | undefined;
  return () => (computed ??= { value: compute() }).value;
}
