// The rules of the optional peers' options. The build copies them into this package, so that a file
// can be checked without those packages. They must therefore need nothing but core.

export { FLIGHT_RECORDER_RULES } from '../../../debug/src/holding/flight-recorder-options.js';
export { THROTTLE_RULES } from '../../../debug/src/throttle-options.js';
export { OTEL_RULES, OTLP_SCHEMES } from '../../../otel/src/options.js';
export { POSTGRES_RULES, POSTGRES_SCHEMES } from '../../../postgres/src/options.js';
export { FIXED_LENGTH_RULES } from '../../../rotate/src/fixed-length/options.js';
export { ROTATING_FILE_RULES } from '../../../rotate/src/options/options.js';
export { SYSTEMD_RULES } from '../../../syslog/src/format/systemd-options.js';
export { DEFAULT_PORTS as SYSLOG_PORTS, SYSLOG_RULES } from '../../../syslog/src/options.js';
