import type { Command } from 'commander';
import { addBundle } from './bundle.js';
import { addCheck } from './check.js';
import { addFlag } from './flag.js';
import { addLevel } from './level.js';
import { addMark } from './mark.js';
import { addPs } from './ps.js';
import { addRecover } from './recover.js';
import { addReport } from './report.js';
import { addStats } from './stats.js';
import { addView } from './view.js';

/**
 * The commands, in the order in which the help lists them. Each function registers one with
 * `program.command(…)`. An action writes its output with `print`. To fail, it throws, or it prints
 * the reason itself and sets `process.exitCode`.
 */
export const COMMANDS: readonly ((program: Command) => void)[] = [
  // Reading
  addView,
  addStats,
  // Running programs
  addPs,
  addLevel,
  addFlag,
  addCheck,
  // Support
  addMark,
  addRecover,
  addReport,
  addBundle,
];
