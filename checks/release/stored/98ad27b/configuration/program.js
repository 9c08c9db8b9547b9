// Logs by the files beside it, into out/. The tests run this program too.

import { loadConfig } from '@log/config';
import { getLogger, log } from '@log/core';

loadConfig();
log.debug('below the level of the root');
log.info('mail to ann@example.com', { iban: 'x', user: { pin: 1, name: 'Ann' } });
log.warn('account DE12345678901234567890', { deep: { a: { b: { c: { d: 1 } } } } });
getLogger('db.pool').debug('on by the main file');
getLogger('cache').trace('on by the levels file');
getLogger('net').notice('off by the levels file');
getLogger('payments').log('audit', 'paid', { cents: 850 });
for (const n of [1, 2, 3]) getLogger('noisy').info('again', { n });
getLogger('jobs').debug('held until the error');
getLogger('jobs').error('failed');
await log.close();
