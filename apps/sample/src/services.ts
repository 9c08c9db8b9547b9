import { fork, type ForkOptions } from 'node:child_process';
import { once } from 'node:events';
import type { Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { fileURLToPath } from 'node:url';

export const LOGS = process.env.SHOP_LOGS || fileURLToPath(new URL('../logs', import.meta.url));

export interface Service {
  readonly url: string;
  close(): Promise<void>;
}

/** Starts the shop's two servers, each in a process of its own, and gives the storefront. */
export async function openShop({ env, ...rest }: ForkOptions = {}): Promise<Service> {
  const options = { ...rest, env: { ...process.env, SHOP_LOGS: LOGS, ...env } };
  const orders = await start('orders', [], options);
  const storefront = await start('storefront', [orders.url], options).catch(async (error) => {
    await orders.close();
    throw error;
  });
  return { url: storefront.url, close: () => storefront.close().then(() => orders.close()) };
}

async function start(name: string, args: string[], options: ForkOptions): Promise<Service> {
  const child = fork(new URL(`${name}/main.js`, import.meta.url), args, options);
  const exited = once(child, 'exit');
  const [url] = (await Promise.race([once(child, 'message'), exited])) as unknown[];
  if (typeof url !== 'string') throw new Error(`the ${name} service did not start`);
  return {
    url,
    async close() {
      if (child.connected) child.disconnect();
      await exited;
    },
  };
}

/** Sends the server's URL to the parent process, and calls `close` when the parent disconnects. */
export function announce(server: Server, close: () => unknown): void {
  process.send?.(`http://127.0.0.1:${(server.address() as AddressInfo).port}`);
  // Ctrl-C reaches every process. Only the first acts on it, so that they close in order.
  process.on('SIGINT', () => {}).once('disconnect', close);
}
