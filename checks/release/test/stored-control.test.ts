import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { serve, startControlled } from '../src/control.js';
import { copyStored, logctl, readMoved, RELEASES } from './stored.js';

const HOUR_MS = 3_600_000;

/** The message, with any time in place of the recorded one and any wording of a refusal. */
function likeRecorded(message) {
  const loose = { until: expect.any(Number), error: expect.any(String) };
  return JSON.parse(JSON.stringify(message), (key, value) => loose[key] ?? value);
}

// The recordings are of Unix sockets.
describe.skipIf(process.platform === 'win32').for(RELEASES)(
  'the control protocol of %s',
  (release) => {
    test('a current program answers the requests of its logctl', async () => {
      const folder = copyStored(release, 'control');
      const program = await startControlled(join(folder, 'program.js'), folder);
      onTestFinished(program.stop);
      // The released logctl finds a program by this name.
      expect(program.name).toMatch(/^shop\.\d+\.0\.[a-z\d]+$/);
      for (const { request, response } of readMoved(folder, 'recording.json').exchanges) {
        const until = request.until && Date.now() + HOUR_MS;
        expect(await program.ask({ ...request, until })).toMatchObject(likeRecorded(response));
      }
    });

    test('the current logctl asks as it did, and understands the replies', async () => {
      const folder = copyStored(release, 'control');
      const { socket, exchanges } = readMoved(folder, 'recording.json');
      const requests = [];
      const server = await serve(folder, socket, (request) => {
        return exchanges[requests.push(request) - 1].response;
      });
      onTestFinished(() => server.close());
      const env = { LOG_CONTROL_DIR: folder };
      for (const { args, code, printed } of exchanges) {
        const result = await logctl([...args, '--timeout', '50s'], { env }).catch((error) => error);
        expect(result.code ?? 0, result.stderr).toBe(code);
        expect(JSON.parse(result.stdout)).toMatchObject(printed);
      }
      expect(requests).toMatchObject(exchanges.map(({ request }) => likeRecorded(request)));
    });
  },
);
