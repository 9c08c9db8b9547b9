import { extname } from 'node:path';
import { configError } from '../errors/problems.js';
import { looksLikeLevels, parseLevels } from './levels-file.js';
import { LEVELS_EXTENSION } from './locate.js';
import type { ConfigNode } from './config-node.js';
import { readText } from './read-text.js';
import { parseYaml, withoutJsonComments, withPlainSpaces } from './yaml-file.js';

/** Parses one file. The syntax is chosen by its extension, or else by its first entry. */
export function readFile(file: string): ConfigNode {
  const extension = extname(file).toLowerCase();
  if (/^\.[cm]?[jt]s$/.test(extension)) {
    throw configError(
      { file },
      'a configuration file is never run as code; write it in YAML or JSON',
    );
  }
  const text = readText(file);
  if (extension === LEVELS_EXTENSION) return parseLevels(text, file);
  if (/^\.jsonc?$/.test(extension))
    return parseYaml(withoutJsonComments(withPlainSpaces(text)), file);
  const isLevels = !/^\.ya?ml$/.test(extension) && looksLikeLevels(text);
  return isLevels ? parseLevels(text, file) : parseYaml(withPlainSpaces(text), file);
}
