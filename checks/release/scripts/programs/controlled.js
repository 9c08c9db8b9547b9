// Stays in reach of logctl until its standard input ends. The tests run this program too.

import { enableControl, loadConfig } from '@log/config';
import { debugFlag } from '@log/debug';
import { writeFileSync } from 'node:fs';

writeFileSync('log.yaml', 'sinks: [{ type: file, path: app.log, level: debug }]\n');
loadConfig('log.yaml');
debugFlag('sql.plans');
enableControl({ app: 'shop' });
process.stdin.resume();
