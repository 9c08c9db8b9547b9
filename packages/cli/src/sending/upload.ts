import { createReadStream } from 'node:fs';
import { request as httpRequest } from 'node:http';
import { request as httpsRequest } from 'node:https';
import { basename } from 'node:path';
import { DEFAULT_TIMEOUT, type BundleOptions } from '../bundle/options.js';
import type { Bundle } from '../bundle/pack.js';

/** Sends the file as the body of one request. A redirect counts as a failure. */
export function upload({ path, size }: Bundle, url: URL, options: BundleOptions): Promise<void> {
  const { method = 'PUT', timeout = DEFAULT_TIMEOUT, onProgress } = options;
  const headers = {
    'content-type': 'application/zip',
    'content-disposition': `attachment; filename="${basename(path).replace(/[^\w.-]/g, '_')}"`,
    ...options.headers,
    'content-length': size,
  };
  return new Promise((resolve, reject) => {
    const send = url.protocol === 'https:' ? httpsRequest : httpRequest;
    const request = send(url, { method, headers, timeout, agent: false });
    const body = createReadStream(path);
    const end = (error?: Error): void => {
      if (error) reject(error);
      else resolve();
      body.destroy();
      request.destroy();
    };
    let isAccepted = false;
    request.on('response', (response) => {
      const { statusCode = 0, statusMessage } = response.resume();
      if (statusCode >= 300)
        return end(new Error(`the server answered ${statusCode} ${statusMessage}`));
      // A server may answer with success before it has received the whole body.
      isAccepted = true;
      if (request.writableFinished) end();
    });
    request.on('finish', () => isAccepted && end());
    request.on('close', () => end(new Error('the server closed the connection')));
    request.on('timeout', () => end(new Error(`the server was silent for ${timeout / 1000} s`)));
    request.on('error', end);
    body.on('error', end);
    body.on('data', () => onProgress?.({ step: 'sending', done: body.bytesRead, total: size }));
    body.pipe(request);
  });
}
