import { once } from 'node:events';
import { connect } from 'node:net';
import { createLogger } from '@log/core';
import { memorySink } from '@log/core/testing';
import express5 from 'express';
import express4 from 'express4';
import { onTestFinished } from 'vitest';
import { requestRecords } from '../../core/test/http/request-records.js';
import { requestLogger } from '../src/index.js';

export const VERSIONS = [
  { major: 4, express: express4 },
  { major: 5, express: express5 },
];

/** A listening app with the middleware in place, to which the test adds its routes. */
export async function start(express, options = {}, { isMounted = true } = {}) {
  const sink = memorySink();
  const logger = createLogger({ sinks: [sink] });
  const app = express().set('env', 'test');
  if (isMounted) app.use(requestLogger({ logger, ...options }));
  const server = app.listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  const { port } = server.address();

  return {
    app,
    logger,
    ...requestRecords(sink, `http://127.0.0.1:${port}`),
    connect: () => connect(port, '127.0.0.1').on('error', () => {}),
  };
}

export const answer = (_request, response) => response.send('ok');
