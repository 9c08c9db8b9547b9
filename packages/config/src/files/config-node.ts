import type { SourceLocation } from '../errors/problems.js';

export type Scalar = string | number | boolean | null;
export type Path = readonly PropertyKey[];

/** A parsed value with its location. The location of a map's member is that of its key. */
export interface ConfigNode {
  readonly location: SourceLocation;
  readonly value: Scalar | ConfigNode[] | Map<string, ConfigNode>;
  /**
   * Why its variables could not be filled. It is reported only if no later file replaces the value.
   */
  readonly variableError?: string;
}

export function membersOf(node: ConfigNode | undefined): Map<string, ConfigNode> {
  return node?.value instanceof Map ? node.value : new Map<string, ConfigNode>();
}

export function toData({ value }: ConfigNode): unknown {
  if (Array.isArray(value)) return value.map(toData);
  if (!(value instanceof Map)) return value;
  return Object.fromEntries(Array.from(value, ([key, member]) => [key, toData(member)]));
}

export function nodeAt(root: ConfigNode, path: Path): ConfigNode | undefined {
  return path.reduce<ConfigNode | undefined>(
    (node, step) =>
      Array.isArray(node?.value) ? node.value[Number(step)] : membersOf(node).get(String(step)),
    root,
  );
}

/** Returns the location of the value at `path`, or of its nearest parent that exists. */
export function locationAt(root: ConfigNode, path: Path): SourceLocation {
  return nodeAt(root, path)?.location ?? locationAt(root, path.slice(0, -1));
}

/** Formats a path as `sinks.main.path` or `sinks[0].path`. */
export function pathText(path: Path): string {
  const steps = path.map((step) => (typeof step === 'number' ? `[${step}]` : `.${String(step)}`));
  return steps.join('').slice(1);
}
