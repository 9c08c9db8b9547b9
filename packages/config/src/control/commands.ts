import { log, type Sink, type SinkInput } from '@log/core';
import { inspectSink, liveTrees, show, type LevelRule, type TreeHandle } from '@log/core/internal';
import {
  aFlagPattern,
  isFlagDeclared,
  listFlags,
  liveSwitches,
  matchesFlag,
  setFlag,
} from '@log-libs/flags';
import { threadState } from '../process/thread-state.js';
import { ROOT_NAME } from '../tree/category.js';
import { logChange } from '../tree/log-change.js';
import { categoriesOf, levelTextOf, droppedLevelOf } from '../tree/routing.js';
import { ChangeHistory } from './change-history.js';
import { MAX_CHANGE_MS, PROTOCOL_VERSION } from './protocol.js';
import type {
  FlagRequest,
  FlagStatus,
  LevelRequest,
  Replies,
  Request,
  TreeStatus,
} from './protocol.js';

const levelHistories = new WeakMap<TreeHandle, ChangeHistory<LevelRule>>();
let flagHistory: ChangeHistory<boolean> | undefined;

/**
 * Runs a request on this thread and returns the reply. Throws if the request is invalid or fails.
 */
export function handleRequest(message: unknown): Replies[keyof Replies] {
  const request = checkRequest(message);
  if (request.command === 'level') return changeLevel(request);
  return request.command === 'flag' ? changeFlag(request) : status();
}

/**
 * Returns all trees. It first initialises the lazy default tree, so that a change reaches it too.
 */
function allTrees(): TreeHandle[] {
  void log.level;
  return liveTrees();
}

function checkRequest(message: unknown): Request {
  const { version, command, category, level, name, on, until } = Object(message) as Record<
    string,
    unknown
  >;
  if (version !== PROTOCOL_VERSION) {
    throw new Error(
      `the program speaks version ${PROTOCOL_VERSION} of the protocol, not ${show(version)}`,
    );
  }
  const isWord = (text: unknown): boolean => typeof text === 'string' && !/[,=]/.test(text);
  const isValid =
    command === 'status' ||
    (command === 'level' && isWord(category) && (level === null || isWord(level))) ||
    (command === 'flag' && aFlagPattern.test(name) && (on === null || typeof on === 'boolean'));
  const isInTime =
    until === undefined ||
    (typeof until === 'number' && Math.abs(until - Date.now()) <= MAX_CHANGE_MS);
  if (!isValid || !isInTime) throw new Error('the program does not understand the request');
  return message as Request;
}

function changeLevel({ category, level, until }: LevelRequest): Replies['level'] {
  const change = `${category || ROOT_NAME}=${level ?? 'reset'}`;
  const failures: unknown[] = [];
  const trees = allTrees().flatMap((tree) => {
    try {
      historyOf(tree).change({
        name: category,
        apply: () => tree.changeLevel(category, level ?? undefined),
        // A bare switch such as `~debug` adds to the earlier change instead of replacing it.
        replaces: (name) => name === category && !/^\s*[~+]/.test(level ?? ''),
        temporary: until === undefined ? undefined : { change, until },
        onEnd: () => logChangeToTrees([tree], 'a change of level by logctl has ended', change),
      });
    } catch (error) {
      // A custom level is known to some trees only.
      failures.push(error);
      return [];
    }
    logChangeToTrees([tree], 'level changed by logctl', change, until);
    return { level: levelTextOf(tree, category), unheard: droppedLevelOf(tree, category) };
  });
  if (trees.length === 0)
    throw failures.length > 0 ? failures[0] : new Error('its loggers are closed');
  return { trees };
}

function historyOf(tree: TreeHandle): ChangeHistory<LevelRule> {
  const history =
    levelHistories.get(tree) ??
    new ChangeHistory({
      read: () => tree.levelsFrom('live'),
      write: (spec) => tree.setLevels('live', spec),
    });
  levelHistories.set(tree, history);
  return history;
}

function changeFlag({ name, on, until }: FlagRequest): Replies['flag'] {
  const change = `flag ${name}=${on === null ? 'reset' : on ? 'on' : 'off'}`;
  flagHistory ??= new ChangeHistory({
    read: liveSwitches,
    write(switches) {
      setFlag('*', undefined);
      for (const [pattern, isOn] of switches) setFlag(pattern, isOn);
    },
  });
  flagHistory.change({
    name,
    apply: () => setFlag(name, on ?? undefined),
    replaces: (earlier) => matchesFlag(name, earlier),
    temporary: until === undefined ? undefined : { change, until },
    onEnd: () => logChangeToTrees(liveTrees(), 'a change of flag by logctl has ended', change),
  });
  logChangeToTrees(liveTrees(), 'flag changed by logctl', change, until);
  return { flags: flagStatuses().filter((flag) => matchesFlag(name, flag.name)) };
}

function flagStatuses(): FlagStatus[] {
  return listFlags().map((flag) => ({ ...flag, isDeclared: isFlagDeclared(flag.name) }));
}

/**
 * Skips unconfigured trees, which write to standard output and could corrupt the program's output.
 */
function logChangeToTrees(
  trees: readonly TreeHandle[],
  message: string,
  change: string,
  until?: number,
): void {
  const fields = { change, ...(until !== undefined && { until: new Date(until).toISOString() }) };
  for (const tree of trees)
    if (tree.isConfigured && !tree.isClosed) logChange(tree, message, fields);
}

function status(): Replies['status'] {
  const trees = liveTrees().length > 0 ? liveTrees() : allTrees();
  const histories = [...trees.map((tree) => levelHistories.get(tree)), flagHistory];
  const temporary = histories.flatMap((history) => history?.temporary ?? []);
  return {
    trees: trees.map(statusOf),
    flags: flagStatuses(),
    temporary: [...new Map(temporary.map((one) => [`${one.change} ${one.until}`, one])).values()],
  };
}

function statusOf(tree: TreeHandle): TreeStatus {
  const active = threadState().followed.get(tree);
  return {
    levels: categoriesOf(tree).map((category) => ({
      category,
      level: levelTextOf(tree, category),
    })),
    sinks: tree.sinks().flatMap(({ sink, level }) => sinksFrom(sink, level)),
    configFiles: [...(active?.files ?? [])],
    refusal: active?.refusal,
  };
}

/** The sink, and those that it wraps or falls back to. */
function sinksFrom(input: SinkInput, level: string | undefined): TreeStatus['sinks'] {
  const { name, fallback } = input as Sink;
  const { inner, file } = inspectSink(input);
  const others = [inner, fallback].filter((other) => other !== undefined);
  return [
    { name: name || 'sink', level, file },
    ...others.flatMap((other) => sinksFrom(other, (other as Sink).level)),
  ];
}
