import { randomUUID } from 'node:crypto';
import type { Logger } from '@log/core';
import { categoryOf, errorCode, reportError } from '@log/core/extend';
import type { ModulesContainer, NestContainer } from '@nestjs/core';
import { withoutEcho } from '../nest-logger/echo.js';
import { incomingId } from './incoming-id.js';
import { Message, type Endpoint } from './message.js';

type Handler = (...args: unknown[]) => unknown;

interface Filters {
  handle: Handler;
}

/** Joins a handler, with its guards, pipes and interceptors, to its exception filters. */
interface RpcProxy {
  create(handler: Handler, filters: Filters, ...rest: unknown[]): Handler;
}

/** Makes the function that a transport calls, in the same way in Nest 10 to 12. */
interface RpcContextCreator {
  readonly rpcProxy: RpcProxy;
  readonly exceptionFiltersContext: { readonly container: NestContainer };
  create: (
    instance: object,
    method: Handler,
    module: string,
    name: string,
    ...rest: unknown[]
  ) => Handler;
}

interface App {
  readonly logger: Logger;
  readonly idHeader: string | false;
}

const apps = new WeakMap<ModulesContainer, App>();
let isWatching = false;

/** Gives each message to the app's microservice handlers a context and a record. */
export async function logMessages(
  modules: ModulesContainer,
  root: Logger,
  idHeader: string | false = 'X-Request-Id',
): Promise<void> {
  apps.set(modules, { logger: categoryOf(root) ? root : root.getLogger('rpc'), idHeader });
  try {
    const loaded = await import('@nestjs/microservices/context/rpc-context-creator.js');
    if (!isWatching)
      watchHandlers(loaded.RpcContextCreator.prototype as unknown as RpcContextCreator);
    isWatching = true;
  } catch (error) {
    // Most apps do not have the package.
    if (!errorCode(error)?.endsWith('MODULE_NOT_FOUND')) reportError(root, error);
  }
}

/** Not an interceptor: that would miss guards and filters, and hybrid apps altogether. */
function watchHandlers(prototype: RpcContextCreator): void {
  const { create } = prototype;
  prototype.create = function (...args) {
    const app = apps.get(this.exceptionFiltersContext.container.getModules());
    if (app === undefined) return create.apply(this, args);
    const [instance, method, , name] = args;
    const handler = `${instance.constructor.name}.${name}`;
    const rpcProxy = watching(this.rpcProxy, app, { pattern: patternOf(method), handler });
    return create.apply(Object.create(this, { rpcProxy: { value: rpcProxy } }), args);
  };
}

function watching(proxy: RpcProxy, { logger, idHeader }: App, endpoint: Endpoint): RpcProxy {
  return {
    create(handler, filters, ...rest) {
      const quietFilters: Filters = {
        handle: (...args) =>
          logger.isLevelEnabled('error')
            ? withoutEcho(args[0], () => filters.handle(...args))
            : filters.handle(...args),
      };
      return (...args) => {
        const id = (idHeader && incomingId(args[1], idHeader)) || randomUUID();
        const message = new Message(logger, endpoint, id);
        const watched = (): unknown => message.watch(() => handler(...args));
        return message.inContext(() => proxy.create(watched, quietFilters, ...rest)(...args));
      };
    },
  };
}

/** As declared, so that it holds no user's data. */
function patternOf(method: Handler): unknown {
  const patterns: unknown = Reflect.getMetadata('microservices:pattern', method);
  return Array.isArray(patterns) && patterns.length === 1 ? patterns[0] : patterns;
}
