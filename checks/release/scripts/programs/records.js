/** Logs the numbered records `from` to `to`, with a value of most kinds among them. */
export function logRecords(log, from, to) {
  const db = log.getLogger('db.pool').child({ reqId: 'f3a1' }, { tags: ['slow'] });
  const calls = [
    (n) => log.info('order %d', n, { total: 8.5, paid: true, note: null, items: [{ id: 1 }] }),
    (n) => db.debug(`query ${n}`, { password: 'hunter2', sql: 'select "a"\n\tfrom b' }),
    (n) => log.notice(`Grüße 日本 🙂 ${n}`, { map: new Map([['a', 1]]), big: 2n ** 64n }),
    (n) => db.warn(`retry ${n}`, errorOf('refused', { cause: errorOf('reset') })),
  ];
  for (let n = from; n <= to; n++) calls[(n - 1) % calls.length](n);
}

function errorOf(message, options) {
  const stack = `Error: ${message}\n    at connect (/tmp/app/db.js:7:3)`;
  return Object.assign(new Error(message, options), { stack, code: 'ECONN' });
}
