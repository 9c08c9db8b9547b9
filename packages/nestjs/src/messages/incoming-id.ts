import { parseRequestId } from '@log/core/http';

type Headers = Readonly<Record<string, unknown>>;

/** A handler's second argument, as far as each transport keeps headers in it. */
interface TransportContext {
  /** Kafka; RabbitMQ. */
  getMessage?(): { headers?: Headers; properties?: { headers?: Headers } };
  /** MQTT. */
  getPacket?(): { properties?: { userProperties?: Headers } };
  /** NATS. */
  getHeaders?(): Iterable<[string, unknown]> | undefined;
  /** The metadata of gRPC. */
  getMap?(): Headers;
}

/** The valid id that a message brings in `header`, whatever the letter case. */
export function incomingId(context: unknown, header: string): string | undefined {
  try {
    const wanted = header.toLowerCase();
    const [, value] =
      headersOf(context ?? {}).find(([name]) => name.toLowerCase() === wanted) ?? [];
    const first: unknown = Array.isArray(value) ? value[0] : value;
    return parseRequestId(Buffer.isBuffer(first) ? first.toString() : first);
  } catch {
    // A transport of the app's own may mean something else by these names.
    return undefined;
  }
}

function headersOf(context: TransportContext): [string, unknown][] {
  if (context.getHeaders) return [...(context.getHeaders() ?? [])];
  const message = context.getMessage?.();
  return Object.entries(
    message?.headers ??
      message?.properties?.headers ??
      context.getPacket?.().properties?.userProperties ??
      context.getMap?.() ??
      {},
  );
}
