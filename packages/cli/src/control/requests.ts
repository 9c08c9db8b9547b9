import type { Outcome, Replies, Request } from '@log/config/internal';
import { show, TimeZone } from '@log/core/internal';
import { print, printJson, reportProblem } from '../terminal/output.js';
import { table, type Row } from '../terminal/table.js';
import type { RequestOptions } from './options.js';

type Thread = Omit<Outcome<unknown>, 'reply' | 'error'>;

/** Loads `@log/config` on demand, so that the commands that only read logs start faster. */
export function configPackage(): Promise<typeof import('@log/config/internal')> {
  return import('@log/config/internal');
}

/** Sends a request to every thread of `app`, or of all apps. Throws if `app` is not running. */
export async function sendToApp<Sent extends Request>(
  app: string | undefined,
  request: Sent,
  { timeout }: RequestOptions,
): Promise<Outcome<Replies[Sent['command']]>[]> {
  const { sendToAll, listEndpoints, suggestion } = await configPackage();
  const endpoints = listEndpoints();
  const chosen = endpoints.filter((endpoint) => app === undefined || endpoint.app === app);
  const outcomes = await sendToAll(chosen, request, timeout);
  if (app === undefined || outcomes.length > 0) return outcomes;

  const others = endpoints.filter((endpoint) => endpoint.app !== app);
  const running = await sendToAll(others, { command: 'status' }, Math.min(timeout, 1000));
  const apps = [...new Set(running.map((outcome) => outcome.app))];
  const hint = apps.length > 0 ? suggestion(app, apps, 'running apps') : await unreachableHint();
  throw new Error(`no process of ${show(app)} is in reach; ${hint}`);
}

export async function unreachableHint(): Promise<string> {
  const { baseFolder } = await configPackage();
  return (
    'a program must call enableControl, and logctl must run as its user or as root, ' +
    `with the same LOG_CONTROL_DIR (now ${baseFolder()})`
  );
}

/** Prints rows for each thread that answered, and fails the command for each that did not. */
export function printOutcomes<Reply extends object>(
  outcomes: readonly Outcome<Reply>[],
  { format }: RequestOptions,
  header: readonly string[],
  rowsOf: (reply: Reply) => Row[],
): void {
  const rows = outcomes.flatMap(({ app, pid, tid, reply }) =>
    (reply === undefined ? [] : rowsOf(reply)).map((row, index) =>
      index === 0 ? [app, String(pid), String(tid), ...row] : ['', '', '', ...row],
    ),
  );
  if (format === 'json')
    printJson(outcomes.map(({ reply, ...thread }) => ({ ...thread, ...reply })));
  else if (rows.length > 0) print(table(rows, ['APP', 'PID', 'TID', ...header]));
  for (const outcome of outcomes) {
    if (outcome.error !== undefined) reportProblem(`${threadText(outcome)}: ${outcome.error}`);
  }
}

/** Prints a line such as `2 of 3 confirmed, until 2026-03-29 14:15:00`. */
export function printConfirmedCount(
  outcomes: readonly Outcome<unknown>[],
  { format }: RequestOptions,
  until?: number,
): void {
  const confirmed = outcomes.filter(({ error }) => error === undefined).length;
  const end = until === undefined || confirmed === 0 ? '' : `, until ${timeText(until)}`;
  if (format === 'text') print(`${confirmed} of ${outcomes.length} confirmed${end}`);
}

export function threadText({ app, pid, tid }: Thread): string {
  return `${app} ${pid}${tid === 0 ? '' : `:${tid}`}`;
}

export function timeText(time: number): string {
  return new TimeZone().localTime(time).slice(0, 19).replace('T', ' ');
}
