import { expect, vi } from 'vitest';

/** Reads from a memory sink what the server at `url` has logged. */
export function requestRecords(sink, url) {
  const records = () => sink.records.map(({ level, msg, fields }) => ({ level, msg, ...fields }));
  const ofRequests = () => records().filter(({ durationMs }) => durationMs !== undefined);

  /** Waits until `count` requests have their records, which may follow the response. */
  async function requests(count) {
    await vi.waitFor(() => expect(ofRequests()).toHaveLength(count), {
      timeout: 30e3,
      interval: 2,
    });
    return ofRequests();
  }

  /** Sends one request, and gives its record. */
  async function send(path = '/', init = {}) {
    const before = ofRequests().length;
    await (await fetch(url + path, init)).arrayBuffer();
    return (await requests(before + 1)).at(-1);
  }

  return { records, requests, send };
}
