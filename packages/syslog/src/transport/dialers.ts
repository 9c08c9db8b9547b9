import { readFileSync } from 'node:fs';
import { connect, isIP, type Socket } from 'node:net';
import type { ConnectionOptions, SecureContext } from 'node:tls';
import { decodeText, errorMessage, invalidOption } from '@log/core/extend';
import type { Address } from '../address.js';
import type { SyslogTlsOptions } from '../options.js';

export interface Dialer {
  dial(): Socket;
  /** The event from which on the socket may be written to. */
  readonly readyEvent: string;
}

export function tcpDialer({ host, port }: Address): Dialer {
  return { dial: () => connect({ host, port }), readyEvent: 'connect' };
}

/** Reads the keys at once, so that a wrong one throws at set-up. */
export function tlsDialer({ host, port }: Address, options: SyslogTlsOptions = {}): Dialer {
  const { caFile, certFile, keyFile, ...given } = options;
  const settings: ConnectionOptions = {
    ...(isIP(host) === 0 && { servername: host }),
    ...given,
    ca: readPem('caFile', caFile) ?? given.ca,
    cert: readPem('certFile', certFile) ?? given.cert,
    key: readPem('keyFile', keyFile) ?? given.key,
    host,
    port,
  };
  settings.secureContext ??= createContext(settings);
  const tls = process.getBuiltinModule('node:tls');
  return { dial: () => tls.connect(settings), readyEvent: 'secureConnect' };
}

function readPem(option: string, path: unknown): string | undefined {
  if (path === undefined) return undefined;
  const reject = (accepts: string): Error =>
    invalidOption('syslogSink', `tls.${option}`, accepts, path);
  if (typeof path !== 'string') throw reject('a path');
  // The text of a key, given in place of its path, must not reach an error.
  if (path.includes('\n')) throw new TypeError(`syslogSink: "tls.${option}" must be a path`);
  let pem: string;
  try {
    pem = decodeText(readFileSync(path));
  } catch (error) {
    throw reject(`a file that can be read (${errorMessage(error)})`);
  }
  if (!pem.includes('-----BEGIN ')) throw reject('a file in the PEM format');
  return pem;
}

function createContext(settings: ConnectionOptions): SecureContext {
  try {
    return process.getBuiltinModule('node:tls').createSecureContext(settings);
  } catch (cause) {
    throw new TypeError(`syslogSink: "tls" cannot be used: ${errorMessage(cause)}`, { cause });
  }
}
