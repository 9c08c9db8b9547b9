// The builds for the web take `web.ts` or `edge.ts` in place of `node.ts`.
export { platform } from './node.js';
