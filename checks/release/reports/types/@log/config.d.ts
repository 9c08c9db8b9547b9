import { Format } from '@log/core';
import { Logger } from '@log/core';
import { SinkInput } from '@log/core';
declare class ConfigError extends Error {
  readonly problems: readonly Problem[];
  readonly name = 'ConfigError';
  constructor(problems: readonly Problem[], message?: string);
}
interface Control {
  close(): void;
}
interface ControlOptions {
  app: string;
}
interface LoadConfigOptions {
  watch?: boolean;
  logger?: Logger;
  sinkTypes?: Readonly<Record<string, Factory<SinkInput>>>;
  formatTypes?: Readonly<Record<string, Factory<Format>>>;
}
interface LoadedConfig {
  readonly files: readonly string[];
  reload(): boolean;
  close(): void;
}
interface Problem extends Place {
  readonly message: string;
}
declare function enableControl(options: ControlOptions): Control;
declare function loadConfig(path?: string | URL, options?: LoadConfigOptions): LoadedConfig;
declare function loadConfig(options: LoadConfigOptions): LoadedConfig;
type Factory<Made> = (options: any, ...rest: any[]) => Made;
interface Place {
  readonly file: string;
  readonly line?: number;
  readonly column?: number;
}
export {
  ConfigError,
  Control,
  ControlOptions,
  LoadConfigOptions,
  LoadedConfig,
  Problem,
  enableControl,
  loadConfig,
};
