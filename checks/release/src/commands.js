import { runNode } from './run-node.js';

/** Every command of a program, by its words, as its `--help` describes it. */
export async function readCommands(program, words = ['logctl'], aliases = []) {
  const { stdout } = await runNode([program, ...words.slice(1), '--help']);
  const { commands, ...described } = parseHelp(stdout);
  const below = commands.map(([name, ...others]) =>
    name === 'help'
      ? { [[...words, name].join(' ')]: { aliases: others, arguments: [], flags: {} } }
      : readCommands(program, [...words, name], others),
  );
  const own = { [words.join(' ')]: { aliases, ...described } };
  return Object.assign(own, ...(await Promise.all(below)));
}

/** Reads the help that Commander prints. Each of `commands` is a name and its aliases. */
export function parseHelp(help) {
  const unwrapped = help.replace(/\n {3,}/g, '  ');
  const [usage, ...sections] = unwrapped.split('\n\n');
  const rowsOf = (isWanted) =>
    sections
      .map((section) => section.split('\n'))
      .filter(([heading]) => isWanted(heading))
      .flatMap(([, ...rows]) => rows.map((row) => row.trim().split(/ {2,}/)))
      .map(([term, ...description]) => ({ term, choices: choicesIn(description.join(' ')) }));

  const described = rowsOf((heading) => heading === 'Arguments:');
  const commands = rowsOf((heading) => /commands:$/i.test(heading)).filter(({ term }) => term);
  const placeholders = (usage.match(/[<[]\S+/g) ?? []).filter(
    (form) => form !== '[options]' && form !== '[command]',
  );
  const flags = rowsOf((heading) => heading !== 'Examples:').flatMap(({ term, choices }) => {
    const [, short, long, value] = /^(?:(-\w), )?(--?[\w-]+)(?: ([<[]\S+))?$/.exec(term) ?? [];
    return long ? [[long, { short, value, choices }]] : [];
  });
  return {
    commands: commands.map(({ term }) => term.split(' ')[0].split('|')),
    arguments: placeholders.map((value) => ({
      value,
      choices: described.find(({ term }) => term === value.replace(/^.|\.*.$/g, ''))?.choices,
    })),
    flags: Object.fromEntries(flags),
  };
}

function choicesIn(description) {
  const list = /\(choices: ((?:"[^"]*"(?:, )?)+)/.exec(description)?.[1];
  return list?.match(/"[^"]*"/g).map((choice) => JSON.parse(choice));
}

/** One line for each way in which a command line that worked would now be refused. */
export function compareCommands(released, current) {
  return Object.entries(released).flatMap(([words, old]) => {
    const [parent, name] = [words.replace(/[^ ]+$/, ''), words.split(' ').at(-1)];
    const namesOf = (key) => [key.slice(parent.length), ...current[key].aliases];
    const key = Object.keys(current).find(
      (other) => other.startsWith(parent) && namesOf(other).includes(name),
    );
    if (!key) return `${words}: removed`;
    const aliases = old.aliases.filter((alias) => !namesOf(key).includes(alias));
    return [
      ...aliases.map((alias) => `alias ${alias}: removed`),
      ...compareArguments(old.arguments, current[key].arguments),
      ...compareFlags(old.flags, current[key].flags),
    ].map((problem) => `${words} ${problem}`);
  });
}

function compareArguments(olds, nows) {
  const added = nows.slice(olds.length).filter(isRequired);
  return [
    ...olds.flatMap((old, index) =>
      nows[index] ? compareValues(old, nows[index], old.value) : `${old.value}: removed`,
    ),
    ...added.map(({ value }) => `${value}: newly required`),
  ];
}

function compareFlags(olds, nows) {
  return Object.entries(olds).flatMap(([flag, old]) => {
    const now = nows[flag];
    if (!now) return `${flag}: removed`;
    if (old.short && old.short !== now.short) return `${old.short}: removed`;
    // Even an optional value would take the argument that follows the flag.
    if (!old.value) return now.value ? `${flag}: takes a value now` : [];
    if (!now.value) return `${flag}: takes no value now`;
    if (takesMany(now) && !takesMany(old)) return `${flag}: takes the arguments after it now`;
    return compareValues(old, now, flag);
  });
}

function compareValues(old, now, name) {
  if (isRequired(now) && !isRequired(old)) return [`${name}: newly required`];
  if (takesMany(old) && !takesMany(now)) return [`${name}: takes only one value now`];
  if (!now.choices) return [];
  if (!old.choices) return [`${name}: limited to choices now`];
  const lost = old.choices.filter((choice) => !now.choices.includes(choice));
  return lost.map((choice) => `${name} ${choice}: removed`);
}

function isRequired({ value }) {
  return value.startsWith('<');
}

function takesMany({ value }) {
  return value.includes('...');
}
