import { devNull } from 'node:os';
import { join } from 'node:path';
import { pick, serveTrial, timed } from '../../harness/trial.js';
import { LOGCTL, runProgram } from './programs.js';
import { writeShopLog } from './shop-log.js';

const PRINT_PEAK_MEMORY =
  'data:text/javascript,process.on("exit", () => console.error(process.resourceUsage().maxRSS))';

await serveTrial(async ({ workload, count, folder }) => {
  const input = join(folder, 'shop.log');
  const bytes = await writeShopLog(input, '@log', count);
  const commands = {
    view: ['view', input],
    'view from stdin': ['view'],
    'view --where': ['view', input, '--where', 'reqId=req-77'],
    'view --tail': ['view', input, '--tail', '100'],
    stats: ['stats', input],
    bundle: ['bundle', input, '--out', join(folder, 'support.zip')],
  };
  const command = [
    process.execPath,
    '--import',
    PRINT_PEAK_MEMORY,
    LOGCTL,
    ...pick(commands, workload),
  ];
  let told = '';
  const { ns = NaN } = await timed(1, () => (told = runProgram(command, input, devNull)));
  const kibibytes = Number(told.trim().split('\n').at(-1));
  return { megabytes: bytes / 1e6, seconds: ns / 1e9, peak: (kibibytes * 1024) / 1e6 };
});
