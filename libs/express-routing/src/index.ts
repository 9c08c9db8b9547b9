export { followRouting, forgetRoute, routeOf } from './routing.js';
