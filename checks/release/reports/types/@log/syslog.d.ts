import { CompleteSink } from '@log/core';
import { ConnectionOptions } from 'node:tls';
import { Format } from '@log/core';
import { FormatName } from '@log/core';
import { SinkOptions } from '@log/core';
type Facility = keyof typeof FACILITIES;
interface SyslogSinkOptions extends NetworkSinkOptions {
  facility?: Facility;
  appName?: string;
  structuredDataId?: string;
  maxMessageSize?: Size;
  tls?: SyslogTlsOptions;
}
interface SyslogTlsOptions extends Omit<ConnectionOptions, 'host' | 'port' | 'path' | 'socket'> {
  caFile?: string;
  certFile?: string;
  keyFile?: string;
}
interface SystemdOptions {
  format?: FormatName | Format;
}
declare function syslogSink(url: string | URL, options?: SyslogSinkOptions): CompleteSink;
declare function systemd(options?: SystemdOptions): Format;
declare const FACILITIES: {
  readonly kern: 0;
  readonly user: 1;
  readonly mail: 2;
  readonly daemon: 3;
  readonly auth: 4;
  readonly syslog: 5;
  readonly lpr: 6;
  readonly news: 7;
  readonly uucp: 8;
  readonly cron: 9;
  readonly authpriv: 10;
  readonly ftp: 11;
  readonly local0: 16;
  readonly local1: 17;
  readonly local2: 18;
  readonly local3: 19;
  readonly local4: 20;
  readonly local5: 21;
  readonly local6: 22;
  readonly local7: 23;
};
interface NetworkSinkOptions extends SinkOptions {
  queueSize?: Size;
  deadline?: number;
  timeout?: number;
}
type Size = number | string;
export { Facility, SyslogSinkOptions, SyslogTlsOptions, SystemdOptions, syslogSink, systemd };
