export type { Facility } from './format/priority.js';
export { systemd } from './format/systemd.js';
export type { SystemdOptions } from './format/systemd-options.js';
export type { SyslogSinkOptions, SyslogTlsOptions } from './options.js';
export { syslogSink } from './syslog-sink.js';
