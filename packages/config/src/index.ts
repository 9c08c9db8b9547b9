export { loadConfig, type LoadConfigOptions, type LoadedConfig } from './load-config.js';
export { ConfigError, type Problem } from './errors/problems.js';
export { enableControl, type Control, type ControlOptions } from './control/enable-control.js';
