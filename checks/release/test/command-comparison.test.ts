import { expect, test } from 'vitest';
import { compareCommands, parseHelp } from '../src/commands.js';

const HELP = `Usage: tool view [options] <file> [state] [more...]

print a file

Arguments:
  file                 a file
  state                its state (choices: "on",
                       "off")

Options:
  -l, --level <level>  a level, as for
                       --since
  --color [when]       colour
  -f, --follow         go on

Printing:
  --format <name>      how to print (choices: "text", "json", default: "text")

Examples:
  tool view --level warn
`;

function commandsOf(help, name = 'tool view', aliases = ['v']) {
  return { [name]: { ...parseHelp(help), aliases } };
}

function problemsAfter(from, to) {
  expect(HELP).toContain(from);
  return compareCommands(commandsOf(HELP), commandsOf(HELP.replace(from, to)));
}

test('the help gives arguments, flags and commands', () => {
  expect(parseHelp(`${HELP}\nCommands:\n  list|ls [options] <app>  lists\n`)).toEqual({
    commands: [['list', 'ls']],
    arguments: [
      { value: '<file>' },
      { value: '[state]', choices: ['on', 'off'] },
      { value: '[more...]' },
    ],
    flags: {
      '--level': { short: '-l', value: '<level>' },
      '--color': { value: '[when]' },
      '--follow': { short: '-f' },
      '--format': { value: '<name>', choices: ['text', 'json'] },
    },
  });
});

test.for([
  ['--follow', '--watch', '--follow: removed'],
  ['-f, ', '', '-f: removed'],
  ['--follow', '--follow [how]', '--follow: takes a value now'],
  [' <level>', '', '--level: takes no value now'],
  ['<level>', '<level...>', '--level: takes the arguments after it now'],
  ['[when]', '<when>', '--color: newly required'],
  [', "json"', '', '--format json: removed'],
  ['colour', '(choices: "always")', '--color: limited to choices now'],
  ['"off"', '"auto"', '[state] off: removed'],
  ['[state]', '<state>', '[state]: newly required'],
  [' [more...]', '', '[more...]: removed'],
  ['[more...]', '[more]', '[more...]: takes only one value now'],
  ['[more...]', '[more...] <last>', '<last>: newly required'],
])('%j to %j is a break', ([from, to, problem]) => {
  expect(problemsAfter(from, to)).toEqual([`tool view ${problem}`]);
});

test.for([
  ['go on', 'go on\n  --new <value>        a new flag'],
  ['--color', '-c, --color'],
  ['"json"', '"json", "logfmt"'],
  ['<file>', '[path]'],
  ['<level>', '<name>'],
])('%j to %j is harmless', ([from, to]) => {
  expect(problemsAfter(from, to)).toEqual([]);
});

test('a command may be renamed only if its old names stay as aliases', () => {
  const compare = (...names) => compareCommands(commandsOf(HELP), commandsOf(HELP, ...names));
  expect(compare('tool show', ['v'])).toEqual(['tool view: removed']);
  expect(compare('tool view', [])).toEqual(['tool view alias v: removed']);
  expect(compare('tool show', ['view', 'v'])).toEqual([]);
});
