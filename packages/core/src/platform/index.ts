// The build for the web takes `web.ts` in place of `node.ts`.
export { platform } from './node.js';
