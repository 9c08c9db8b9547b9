import type { LoggerOptions, SinkInput } from '@log/core';
import type { ComponentSpec } from './components.js';
import type { Plan } from './plan.js';

/** Converts a plan to the options of `configure`. */
export function loggerOptionsOf(
  plan: Plan,
  sinkOf: (component: ComponentSpec) => SinkInput,
): LoggerOptions<string> {
  const routes = Array.from(plan.routes, ([name, { sinks, additive }]) => {
    return [name, { sinks: sinks?.map(sinkOf), additive }] as const;
  });
  return {
    ...plan.options,
    sinks: routes.find(([name]) => name === '')?.[1].sinks,
    categories: Object.fromEntries(routes.filter(([name]) => name !== '')),
  };
}
