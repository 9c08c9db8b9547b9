import { once } from 'node:events';
import { createServer } from 'node:http';
import { json } from 'node:stream/consumers';

/** A server that keeps each batch of messages. `answer` gives the status, and may take its time. */
export async function startCollector() {
  const server = createServer(async (request, response) => {
    const batch = await json(request);
    collector.batches.push(batch);
    response.writeHead((await collector.answer(batch)) ?? 200).end();
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const collector = {
    address: `127.0.0.1:${server.address().port}`,
    batches: [],
    answer() {},
    stop: () => server.close().closeAllConnections(),
  };
  return collector;
}
