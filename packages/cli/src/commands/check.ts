import { relative } from 'node:path';
import type { InspectedSink, Inspection } from '@log/config/internal';
import { escapeControls } from '@log/core/extend';
import { Option, type Command } from 'commander';
import { formatOption } from '../arguments/format.js';
import { parser } from '../arguments/parser.js';
import { configPackage } from '../control/requests.js';
import { EXIT } from '../terminal/command-error.js';
import { colorize, print, printJson } from '../terminal/output.js';
import { table } from '../terminal/table.js';

interface CheckOptions {
  readonly sinkType?: string[];
  readonly formatType?: string[];
  readonly customLevel?: string[];
  readonly format: string;
}

const customLevel = parser(
  (text) => (/^[a-z]\w*=\d+$/i.test(text) ? text : undefined),
  'a name and a value, such as audit=45',
);

export function addCheck(program: Command): void {
  program
    .command('check')
    .description('validate a configuration, and show where each category goes')
    .argument('[file]', 'default: LOG_CONFIG, else log.yaml or log.json')
    .addOption(repeatable('--sink-type <name>', 'a type of sink that the program registers'))
    .addOption(repeatable('--format-type <name>', 'a type of format that the program registers'))
    .addOption(
      repeatable('--custom-level <name=value>', 'a level that the code defines', customLevel),
    )
    .addOption(formatOption())
    .action(check);
}

function repeatable(
  flags: string,
  description: string,
  read = (text: string): string => text,
): Option {
  return new Option(flags, description).argParser((text, earlier: string[] = []) => [
    ...earlier,
    read(text),
  ]);
}

async function check(file: string | undefined, options: CheckOptions): Promise<void> {
  const { ConfigError, inspectConfig, formatLocation } = await configPackage();
  const { sinkType: sinkTypes, formatType: formatTypes, customLevel: pairs = [] } = options;
  const levels = Object.fromEntries(
    pairs.map((pair) => pair.split('=')).map(([name = '', value]) => [name, Number(value)]),
  );
  // Editors and CI tools recognise the form `file:line:column: message`.
  const printProblems = (problems: Inspection['warnings'], kind: string): void => {
    for (const { message, ...location } of problems) {
      const where = formatLocation({ ...location, file: shortPath(location.file) });
      process.stderr.write(`${escapeControls(`${where}: ${kind}${message}`)}\n`);
    }
  };
  try {
    const inspection = inspectConfig(file, { sinkTypes, formatTypes, levels });
    if (options.format === 'json') return printJson({ problems: [], ...inspection });
    print(textOf(inspection));
    printProblems(inspection.warnings, 'warning: ');
  } catch (error) {
    if (!(error instanceof ConfigError)) throw error;
    process.exitCode = EXIT.failed;
    if (options.format === 'json') printJson({ problems: error.problems });
    else printProblems(error.problems, '');
  }
}

function textOf({ files, categories, sinks }: Inspection): string {
  const routes = categories.map(({ name, level, from, sinks }) => [
    name || 'default',
    level,
    sinks.join(', ') || '(none)',
    from === undefined ? '' : shortPath(from),
  ]);
  const described = sinks.map((sink) => [sink.name, sink.type, sink.target ?? '', detailsOf(sink)]);
  return [
    `${escapeControls(files.map(shortPath).join(', '))}: ${colorize('green', 'valid')}`,
    table(routes, ['CATEGORY', 'LEVEL', 'SINKS', 'LEVEL SET AT']),
    ...(sinks.length > 0 ? [table(described, ['SINK', 'TYPE', 'TARGET', 'DETAILS'])] : []),
  ].join('\n\n');
}

function detailsOf({ sink, level, format, fallback, needs }: InspectedSink): string {
  const details = { 'in front of': sink, from: level, format, 'falls back to': fallback, needs };
  return Object.entries(details)
    .flatMap(([words, value]) => (value === undefined ? [] : `${words} ${value}`))
    .join(', ');
}

function shortPath(path: string): string {
  const short = relative('', path);
  return short.startsWith('..') ? path : short;
}
