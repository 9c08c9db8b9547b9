import { systemReport, type CompleteSink } from '@log/core';
import { checkOptions, invalidOption, networkSink, parseSize } from '@log/core/extend';
import { parseAddress } from './address.js';
import { messageFormat } from './format/message.js';
import { FACILITIES } from './format/priority.js';
import { SYSLOG_RULES, type SyslogSinkOptions } from './options.js';
import { DatagramTransport, MAX_DATAGRAM_BYTES } from './transport/datagram.js';
import { tcpDialer, tlsDialer } from './transport/dialers.js';
import { StreamTransport } from './transport/stream.js';

/**
 * Sends RFC 5424 messages to `udp://host:514`, `tcp://host:514` or `tls://host:6514`.
 *
 * @example
 * ```ts
 * import { configure } from '@log/core';
 * import { syslogSink } from '@log/syslog';
 *
 * configure({ sinks: [syslogSink('tcp://localhost:514', { facility: 'local0' })] });
 * ```
 */
export function syslogSink(url: string | URL, options: SyslogSinkOptions = {}): CompleteSink {
  const address = parseAddress(url);
  const { protocol } = address;
  checkOptions('syslogSink', options, SYSLOG_RULES);
  if (options.tls !== undefined && protocol !== 'tls') {
    throw new TypeError(`syslogSink: "tls" needs a tls:// URL; ${protocol}:// is not encrypted`);
  }
  // What RFC 5426 asks of every receiver, and a little less than rsyslog takes by default.
  const maxMessageSize = parseSize(options.maxMessageSize ?? (protocol === 'udp' ? 2048 : 8000));
  if (protocol === 'udp' && maxMessageSize > MAX_DATAGRAM_BYTES) {
    const accepts = `at most ${MAX_DATAGRAM_BYTES} bytes over UDP`;
    throw invalidOption('syslogSink', 'maxMessageSize', accepts, options.maxMessageSize);
  }
  const format = messageFormat({
    facility: FACILITIES[options.facility ?? 'user'],
    appName: options.appName ?? programName(),
    structuredDataId: options.structuredDataId ?? 'log@32473',
    maxMessageSize,
  });

  if (protocol === 'udp')
    return networkSink('syslog', options, new DatagramTransport(address, format));
  const dialer = protocol === 'tls' ? tlsDialer(address, options.tls) : tcpDialer(address);
  return networkSink('syslog', options, new StreamTransport(dialer, format));
}

/** Without a package's scope: servers put this name into paths. */
function programName(): string {
  return systemReport().program.name.replace(/^.*\//, '');
}
