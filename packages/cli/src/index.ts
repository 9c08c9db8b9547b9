export { bundle } from './bundle.js';
export type { BundleOptions, BundleProgress } from './bundle/options.js';
export type { Bundle, BundledFile } from './bundle/pack.js';
export { SendError } from './sending/send.js';
