// Accounts for every record of a run.
import assert from 'node:assert/strict';
import { listLogFiles } from '@log/rotate';
import { readText } from '../support/files.js';

const sum = (items) => items.reduce((total, { lost = 0 }) => total + lost, 0);

/**
 * Each record is once in the log, in its writer's order, or once in the fallback, or is counted as
 * lost. A dead writer's records are all in the log.
 */
export function auditRecords({ path, logged, fallen, errors, fault, expired, scenario }) {
  const files = listLogFiles(path).filter((file) => !expired.includes(file));
  const lines = files.flatMap((file) => readText(file).split(/\r?\n/)).filter(Boolean);
  const records = lines.flatMap(parse);
  const torn = lines.length - records.length;
  assert(torn <= allowedTears(fault, logged), 'a line is torn');

  const inLog = { own: numbersOf('own', records), dead: numbersOf('dead', records) };
  // A recovery that is told that the log does not exist must write the whole batch again.
  if (fault?.code === 'ENOENT') inLog.dead = [...new Set(inLog.dead)];
  for (const [writer, numbers] of Object.entries(inLog)) {
    assert.equal(new Set(numbers).size, numbers.length, `a record is doubled (${writer})`);
    assert.deepEqual(
      numbers,
      numbers.toSorted((a, b) => a - b),
      `out of order (${writer})`,
    );
  }
  assert.equal(inLog.dead.length, logged.dead, "a dead writer's record is missing");

  const given = fallen.flatMap((record) =>
    record.fields.line ? parse(record.fields.line) : record,
  );
  const kept = [...inLog.own, ...numbersOf('own', given)];
  assert.equal(new Set(kept).size, kept.length, 'a record is in the log and in the fallback');
  const missing = logged.own - kept.length;
  const [announced, reported] = [sum(records), sum(errors)];
  const counts = `${missing} missing, ${announced} announced, ${reported} reported`;
  assert(Math.max(announced, reported) >= missing, `a record is not accounted for: ${counts}`);
  // A batch that cannot be read back counts as lost, though a recovery may get at it later.
  if (fault?.lasts !== 'everything') {
    assert(Math.max(announced, reported) <= missing, `too many count as lost: ${counts}`);
  }
  if (fault === undefined && !scenario.loses) assert.deepEqual([missing, errors], [0, []]);
}

/** Only a write that stops half-way tears a line: the fault's, or the one in which a writer died. */
function allowedTears(fault, logged) {
  if (fault === undefined) return 0;
  return Number(fault.writes !== undefined && fault.code !== undefined) + Number(logged.dead > 0);
}

function parse(line) {
  try {
    return [JSON.parse(line)];
  } catch {
    return [];
  }
}

function numbersOf(writer, records) {
  return records.flatMap(({ msg }) =>
    msg.startsWith(`${writer} `) ? parseInt(msg.slice(writer.length)) : [],
  );
}
