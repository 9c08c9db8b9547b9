import { once } from 'node:events';
import { createServer } from 'node:http';
import { connect } from 'node:net';
import { onTestFinished } from 'vitest';
import { requestLogger } from '../../src/http/index.js';
import { createLogger } from '../../src/index.js';
import { memorySink } from '../../src/testing/index.js';
import { requestRecords } from './request-records.js';

/** Serves `handle` behind the middleware, on a loopback port, until the test ends. */
export async function serve(handle, options = {}, { tree = {}, create = createServer } = {}) {
  const sink = memorySink();
  const problems = [];
  const onError = (error) => problems.push(error);
  const logger = createLogger({ level: 'trace', sinks: [sink], onError, ...tree });
  const logRequest = requestLogger({ logger, ...options });
  const server = create((request, response) =>
    logRequest(request, response, () => handle(request, response, logger)),
  );
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => {
    server.close();
    server.closeAllConnections?.();
  });
  const { port } = server.address();
  const url = `http://127.0.0.1:${port}`;

  return {
    url,
    sink,
    problems,
    ...requestRecords(sink, url),
    /** A connection on which `text` has been sent. */
    raw(text) {
      const socket = connect(port, '127.0.0.1').on('error', () => {});
      socket.write(text);
      return socket;
    },
  };
}

export const get = (path = '/') => `GET ${path} HTTP/1.1\r\nHost: shop\r\n\r\n`;

export const answer = (_request, response) => response.end('ok');

/** A promise, and the function that resolves it. */
export function signal() {
  let resolve;
  return [new Promise((settle) => (resolve = settle)), resolve];
}
