import type { Suite } from '../harness/bench.js';
import { calls } from './calls/suite.js';
import { files } from './files/suite.js';
import { fixedLength } from './fixed-length/suite.js';
import { held } from './held/suite.js';
import { http } from './http/suite.js';
import { importing } from './import/suite.js';
import { journal, journalLatency } from './journal/suite.js';
import { layouts } from './layouts/suite.js';
import { logctl, logctlMemory } from './logctl/suite.js';
import { memory } from './memory/suite.js';
import { network } from './network/suite.js';
import { rotation, rotationLatency, writers } from './rotation/suite.js';
import { slowPaths } from './slow-paths/suite.js';
import { stamps } from './stamps/suite.js';
import { trust } from './trust/suite.js';
import { windows } from './windows/suite.js';

export const SUITES: readonly Suite[] = [
  // Core
  files,
  calls,
  importing,
  memory,
  trust,
  // Files that rotate
  journal,
  journalLatency,
  slowPaths,
  rotation,
  rotationLatency,
  writers,
  windows,
  // HTTP
  http,
  // Layouts and debugging aids
  layouts,
  held,
  fixedLength,
  // The build plugin
  stamps,
  // logctl
  logctl,
  logctlMemory,
  // Network sinks
  network,
];
