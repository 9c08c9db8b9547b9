import { hostname } from 'node:os';
import { systemReport } from '@log/core';
import {
  defaultResource,
  detectResources,
  envDetector,
  resourceFromAttributes,
  type Resource,
} from '@opentelemetry/resources';
import type { OtelSinkOptions } from '../options.js';

/** Not the SDK's process detector: it exports the command line, secrets and all. */
export function createResource({ serviceName, resource = {} }: OtelSinkOptions): Resource {
  const { program, runtime } = systemReport();

  const detected = {
    'service.name': program.name,
    'service.version': program.version,
    'host.name': hostname(),
    'process.pid': process.pid,
    'process.runtime.name': runtime.name === 'node' ? 'nodejs' : runtime.name,
    'process.runtime.version': runtime.version,
  };
  return defaultResource()
    .merge(resourceFromAttributes(detected))
    .merge(detectResources({ detectors: [envDetector] }))
    .merge(resourceFromAttributes(resource))
    .merge(resourceFromAttributes({ 'service.name': serviceName }));
}
