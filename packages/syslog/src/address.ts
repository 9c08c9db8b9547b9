import { invalidOption } from '@log/core/extend';
import { DEFAULT_PORTS } from './options.js';

export interface Address {
  readonly protocol: keyof typeof DEFAULT_PORTS;
  readonly host: string;
  readonly port: number;
}

const ADDRESS = /^(udp|tcp|tls):\/\/(?:([\w.-]+)|\[([\da-f:.]+)\])(?::(\d+))?\/?$/i;

export function parseAddress(url: unknown): Address {
  const text = url instanceof URL ? url.href : url;
  const [, scheme, name, ipv6, port] = (typeof text === 'string' && ADDRESS.exec(text)) || [];
  const protocol = scheme?.toLowerCase() as Address['protocol'];
  const address = {
    protocol,
    host: name ?? ipv6 ?? '',
    port: Number(port ?? DEFAULT_PORTS[protocol]),
  };
  if (address.port >= 1 && address.port <= 65_535) return address;
  const accepts = 'udp://, tcp:// or tls://, a host, and perhaps a port, as in "tcp://logs:514"';
  // A mistyped URL may hold a password in a place where no mask looks.
  const shown = typeof text === 'string' ? text.replace(/^(\w+:\/\/)?.*@/s, '$1…@') : text;
  throw invalidOption('syslogSink', 'url', accepts, shown);
}
