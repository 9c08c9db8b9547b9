import { RedactOptions } from '@log/core';
interface Bundle {
  readonly path: string;
  readonly size: number;
  readonly files: readonly BundledFile[];
  readonly cut: readonly string[];
  readonly problems: readonly string[];
}
interface BundleOptions {
  out?: string;
  since?: Date | string;
  until?: Date | string;
  maxSize?: number | string;
  config?: string | false;
  redact?: RedactOptions;
  message?: string;
  upload?: string;
  method?: 'PUT' | 'POST';
  headers?: Readonly<Record<string, string>>;
  smtp?: string;
  to?: string | readonly string[];
  from?: string;
  draft?: boolean;
  reveal?: boolean;
  timeout?: number;
  onProgress?: (progress: BundleProgress) => void;
}
interface BundleProgress {
  readonly step: 'reading' | 'writing' | 'sending';
  readonly done: number;
  readonly total: number;
}
interface BundledFile {
  readonly name: string;
  readonly size: number;
  readonly lines?: number;
}
declare class SendError extends Error {
  readonly bundle: Bundle;
  readonly name = 'SendError';
  constructor(bundle: Bundle, failures: readonly string[], options?: ErrorOptions);
}
declare function bundle(logs: string | readonly string[], options?: BundleOptions): Promise<Bundle>;
export { Bundle, BundleOptions, BundleProgress, BundledFile, SendError, bundle };
