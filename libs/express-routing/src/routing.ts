import type { IncomingMessage } from 'node:http';
import { templateOf, type Mount } from './mount-template.js';

/** What Express adds to a request as it routes it. */
interface Request extends IncomingMessage {
  readonly app?: object;
  readonly params?: Mount['params'];
}

/** Every release that has followed a request keeps its notes here, so `Routing` must not change. */
const ROUTING: unique symbol = Symbol.for('@log/core/routing');

/**
 * Where a request is among the routers. Express keeps no template of a mount path, and takes
 * `baseUrl` and `params` back as an error travels outwards, so they are noted as they are set.
 */
interface Routing {
  baseUrl: string;
  /** The innermost mount that the request is in. */
  mount: Mount | undefined;
  route: { readonly path: unknown } | undefined;
  /** The innermost mount around `route`. */
  routeMount: Mount | undefined;
  isRouted: boolean;
}

type Followed = Request & { [ROUTING]: Routing };

const BASE_URL: PropertyDescriptor & ThisType<Followed> = {
  configurable: true,
  enumerable: true,
  get() {
    return this[ROUTING].baseUrl;
  },
  set(baseUrl: string) {
    const routing = this[ROUTING];
    routing.baseUrl = baseUrl;
    routing.mount = enter(routing.mount, baseUrl, this);
  },
};

const ROUTE: PropertyDescriptor & ThisType<Followed> = {
  configurable: true,
  enumerable: true,
  get() {
    return this[ROUTING].route;
  },
  set(route: Routing['route']) {
    const routing = this[ROUTING];
    routing.route = route;
    routing.routeMount = routing.mount;
    routing.isRouted = true;
  },
};

export function followRouting(request: Request): void {
  if (ROUTING in request) return;
  const { baseUrl, route } = request as Request & Pick<Routing, 'baseUrl' | 'route'>;
  const mount = enter(undefined, baseUrl, request);
  (request as Followed)[ROUTING] = { baseUrl, mount, route, routeMount: mount, isRouted: true };
  Object.defineProperty(request, 'baseUrl', BASE_URL);
  Object.defineProperty(request, 'route', ROUTE);
}

/** Says that the route which matched last is no endpoint, as when it only carries middleware. */
export function forgetRoute(request: Request): void {
  const routing = (request as Partial<Followed>)[ROUTING];
  if (routing) routing.isRouted = false;
}

/** The whole template of the last route that matched. */
export function routeOf(request: Request): string | undefined {
  const { route, routeMount, isRouted } = (request as Followed)[ROUTING];
  if (!route || !isRouted) return undefined;
  const path = String(route.path);
  let prefix = '';
  for (let mount = routeMount; mount; mount = mount.outer) prefix = templateOf(mount) + prefix;
  return path === '/' && prefix !== '' ? prefix : prefix + path;
}

/** The innermost mount once `baseUrl` is set: one further in, the same, or one further out. */
function enter(mount: Mount | undefined, baseUrl: unknown, request: Request): Mount | undefined {
  if (typeof baseUrl !== 'string' || baseUrl === '') return undefined;
  while (mount && !baseUrl.startsWith(mount.baseUrl)) mount = mount.outer;
  if (mount?.baseUrl === baseUrl) return mount;
  return { baseUrl, params: request.params, app: request.app ?? {}, outer: mount };
}
