import { connect } from 'node:net';
import { errorCode, errorMessage } from '@log/core/extend';
import { z } from 'zod';
import { removeAddress, type Endpoint } from './addresses.js';
import { messageOf, readMessage } from './lines.js';
import { PROTOCOL_VERSION, type Replies, type Request } from './protocol.js';

export { baseFolder, listEndpoints, type Endpoint } from './addresses.js';

/** One thread's reply, or the reason why there is none. */
export type Outcome<Reply> = Omit<Endpoint, 'address'> &
  (
    | { readonly reply: Reply; readonly error?: undefined }
    | { readonly error: string; readonly reply?: undefined }
  );

const MAX_REPLY_BYTES = 8 * 1024 * 1024;
/** This stays well within the usual limit on open files. */
const MAX_CONCURRENT_REQUESTS = 128;

const flags = z.array(
  z.object({ name: z.string(), on: z.boolean(), source: z.string(), isDeclared: z.boolean() }),
);
const maybeText = z.string().optional();

/** Replies are validated, because root also gets them from the programs of other users. */
const REPLIES: { [Command in keyof Replies]: z.ZodType<Replies[Command]> } = {
  level: z.object({ trees: z.array(z.object({ level: z.string(), unheard: maybeText })) }),
  flag: z.object({ flags }),
  status: z.object({
    trees: z.array(
      z.object({
        levels: z.array(z.object({ category: z.string(), level: z.string() })),
        sinks: z.array(z.object({ name: z.string(), level: maybeText, file: maybeText })),
        configFiles: z.array(z.string()),
        refusal: maybeText,
      }),
    ),
    flags,
    temporary: z.array(z.object({ change: z.string(), until: z.number().min(0).max(8e15) })),
  }),
};

/** Sends a request to each endpoint. Those whose process has ended are left out of the result. */
export async function sendToAll<Sent extends Request>(
  endpoints: readonly Endpoint[],
  request: Sent,
  timeout: number,
): Promise<Outcome<Replies[Sent['command']]>[]> {
  const outcomes = [];
  for (let first = 0; first < endpoints.length; first += MAX_CONCURRENT_REQUESTS) {
    const batch = endpoints.slice(first, first + MAX_CONCURRENT_REQUESTS);
    outcomes.push(
      ...(await Promise.all(batch.map((endpoint) => sendTo(endpoint, request, timeout)))),
    );
  }
  return outcomes.filter((outcome) => outcome !== undefined) as Outcome<Replies[Sent['command']]>[];
}

async function sendTo(
  { address, ...thread }: Endpoint,
  request: Request,
  timeout: number,
): Promise<Outcome<unknown> | undefined> {
  const socket = connect(address);
  const timeoutMessage =
    'no answer: it is busy or stopped, and will get the request when it runs again';
  const timer = setTimeout(() => socket.destroy(new Error(timeoutMessage)), timeout);
  try {
    socket.write(messageOf({ version: PROTOCOL_VERSION, ...request }));
    const { reply, error } = Object(await readMessage(socket, MAX_REPLY_BYTES)) as Record<
      string,
      unknown
    >;
    if (typeof error === 'string') return { ...thread, error };
    const checked = REPLIES[request.command].safeParse(reply);
    if (checked.success) return { ...thread, reply: checked.data };
    return { ...thread, error: 'its answer is not one that this logctl can read' };
  } catch (error) {
    const code = errorCode(error);
    if (code === 'ECONNREFUSED') removeAddress(address);
    if (code === 'ECONNREFUSED' || code === 'ENOENT') return undefined;
    return { ...thread, error: errorMessage(error) };
  } finally {
    clearTimeout(timer);
    socket.destroy();
  }
}
