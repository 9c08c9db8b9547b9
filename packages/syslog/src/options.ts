import type { ConnectionOptions } from 'node:tls';
import {
  is,
  NETWORK_SINK_RULES,
  parseSize,
  type NetworkSinkOptions,
  type Rules,
  type Size,
} from '@log/core/extend';
import { FACILITIES, type Facility } from './format/priority.js';
import { isElementId } from './format/structured-data.js';

export interface SyslogSinkOptions extends NetworkSinkOptions {
  /** Default `'user'`. */
  facility?: Facility;
  /** Default: the name in the program's `package.json`, or else its file name. */
  appName?: string;
  /** The id of the element that holds the fields. Default `'log@32473'`. */
  structuredDataId?: string;
  /** A longer message is cut. Default: 2,048 bytes over UDP, and 8,000 otherwise. */
  maxMessageSize?: Size;
  /** For `tls://`. The server's certificate is verified unless these options say otherwise. */
  tls?: SyslogTlsOptions;
}

/** The options of `tls.connect`, and paths from which to read three of them. */
export interface SyslogTlsOptions extends Omit<
  ConnectionOptions,
  'host' | 'port' | 'path' | 'socket'
> {
  caFile?: string;
  certFile?: string;
  keyFile?: string;
}

/** The schemes that the URL may have, each with its default port. */
export const DEFAULT_PORTS = { udp: 514, tcp: 514, tls: 6514 };

const APP_NAME = /^[!-~]{1,48}$/;

export const SYSLOG_RULES: Rules<SyslogSinkOptions> = {
  ...NETWORK_SINK_RULES,
  facility: is.oneOf(...Object.keys(FACILITIES)),
  appName: is.custom(
    '1 to 48 printable ASCII characters without a space',
    (name) => typeof name === 'string' && APP_NAME.test(name),
    { type: 'string', pattern: APP_NAME },
  ),
  structuredDataId: is.custom('a name and an enterprise number, as in "log@32473"', isElementId, {
    type: 'string',
  }),
  maxMessageSize: is.custom('a size of 1,024 bytes or more', (size) => parseSize(size) >= 1024, {
    type: 'size',
  }),
  tls: is.object,
};
