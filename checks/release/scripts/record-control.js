import { join } from 'node:path';
import { serve, startControlled } from '../src/control.js';
import { runNode } from '../src/run-node.js';

const COMMAND_LINES = [
  'level shop db debug',
  'level shop default trace --for 1h',
  'level shop net ~notice',
  'flag shop sql.* on --for 1h',
  'ps shop',
  'flag shop',
  'flag shop sql.* reset',
  'level shop db reset',
  'level shop db loud',
];

/** Relays between `logctl` and `program`, and notes what each says and what logctl prints. */
export async function recordControl(logctl, program, folder) {
  const { name, ask, stop } = await startControlled(program, folder);
  const exchanges = [];
  const env = { LOG_CONTROL_DIR: join(folder, 'relay') };
  const relay = await serve(env.LOG_CONTROL_DIR, name, async (request) => {
    const response = await ask(request);
    Object.assign(exchanges.at(-1), { request, response });
    return response;
  });
  for (const line of COMMAND_LINES) {
    const args = [...line.split(' '), '--format', 'json'];
    exchanges.push({ args });
    const { stdout, code = 0 } = await runNode([logctl, ...args], { env }).catch((error) => error);
    Object.assign(exchanges.at(-1), { code, printed: JSON.parse(stdout) });
  }
  relay.close();
  await stop();
  return { socket: name, exchanges };
}
