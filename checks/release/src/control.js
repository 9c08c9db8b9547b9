// Both ends of the control protocol, written apart from the packages: a line of JSON each way.

import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, readdirSync } from 'node:fs';
import { connect, createServer } from 'node:net';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { setTimeout } from 'node:timers/promises';

const RETRY_MS = 20;
const MAX_TRIES = 2000;

/** Starts a program that enables control under `cwd`, and waits for its socket. */
export async function startControlled(program, cwd) {
  const env = { ...process.env, LOG_CONTROL_DIR: cwd };
  const child = spawn(process.execPath, [program], {
    cwd,
    env,
    stdio: ['pipe', 'ignore', 'inherit'],
  });
  const exit = once(child, 'exit');
  const stop = () => (child.stdin.end(), exit);
  const folder = socketFolder(cwd);
  for (let tries = 0; tries < MAX_TRIES && child.exitCode === null; tries++) {
    const [name] = existsSync(folder) ? readdirSync(folder) : [];
    // A socket's file appears just before it takes connections.
    await setTimeout(RETRY_MS);
    if (name) return { name, ask: (request) => ask(join(folder, name), request), stop };
  }
  child.kill();
  throw new Error(`${program} opened no socket in ${folder}`);
}

/** Listens where logctl looks if `LOG_CONTROL_DIR` is `base`. Close the server that it gives. */
export async function serve(base, name, answer) {
  mkdirSync(socketFolder(base), { recursive: true, mode: 0o700 });
  const server = createServer(async (socket) => {
    socket.end(lineOf(await answer(await readMessage(socket))));
  });
  await once(server.listen(join(socketFolder(base), name)), 'listening');
  return server;
}

async function ask(address, request) {
  const socket = connect(address);
  socket.write(lineOf(request));
  return readMessage(socket).finally(() => socket.destroy());
}

function socketFolder(base) {
  return join(base, `log-control-${process.geteuid()}`);
}

function lineOf(message) {
  return `${JSON.stringify(message)}\n`;
}

async function readMessage(socket) {
  const [line] = await once(createInterface(socket), 'line');
  return JSON.parse(line);
}
