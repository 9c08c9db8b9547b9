/** The methods that the workloads call on any logger. */
export interface AnyLogger {
  info(...args: unknown[]): unknown;
}

/** A logger, and how its users call it. */
export interface Subject {
  readonly logger: AnyLogger;
  /**
   * The order of arguments. `pino` takes the fields first, and `console` the message. `logtape`
   * also takes the message first, with `{name}` in place of `%s`.
   */
  readonly style: 'pino' | 'console' | 'logtape';
  child(fields: Record<string, unknown>): AnyLogger;
}

/** Returns the function that logs record number `index`. */
export type Workload = (subject: Subject) => (index: number) => unknown;

const USERS = ['ada', 'grace', 'edsger', 'barbara', 'donald', 'margaret', 'dennis', 'frances'];
const user = (index: number): string => USERS[index % USERS.length] ?? '';

function withFields(
  message: string,
  fields: (index: number) => object,
  choose: (subject: Subject) => AnyLogger = ({ logger }) => logger,
): Workload {
  return (subject) => {
    const logger = choose(subject);
    return subject.style === 'pino'
      ? (index) => logger.info(fields(index), message)
      : (index) => logger.info(message, fields(index));
  };
}

// Made beforehand: capturing a stack is the program's cost, not the logger's.
const ERRORS = USERS.map((name) =>
  Object.assign(new Error(`the account of ${name} is locked`), { code: 'E_LOCKED' }),
);

/** Every contender logs the same data. Objects are made anew for each record, as in a program. */
export const WORKLOADS: Readonly<Record<string, Workload>> = {
  message:
    ({ logger }) =>
    () =>
      logger.info('the server accepted a connection'),

  printf: ({ logger, style }) =>
    style === 'logtape'
      ? (index) =>
          logger.info('user {name} bought {count} items', { name: user(index), count: index })
      : (index) => logger.info('user %s bought %d items', user(index), index),

  fields: withFields('request served', (index) => ({
    method: 'GET',
    path: '/api/orders',
    status: 200,
    durationMs: (index % 977) / 8,
    user: user(index),
    cached: index % 2 === 0,
  })),

  nested: withFields('order placed', (index) => ({
    order: {
      id: index,
      customer: { name: user(index), address: { city: 'Lisbon', zip: '1100-148' } },
      items: [
        { sku: 'TEA-001', quantity: 2, price: 4.5 },
        { sku: 'POT-114', quantity: 1, price: 32 },
      ],
      paid: true,
    },
  })),

  error: withFields('login failed', (index) => ({ err: ERRORS[index % ERRORS.length] })),

  child: withFields(
    'cache miss',
    (index) => ({ attempt: index }),
    (subject) => subject.child({ service: 'orders', region: 'eu-west-1', build: 4211 }),
  ),

  unicode: withFields('Größe geändert: "日本語" 🎉', (index) => ({
    note: 'première ligne\n\tвторая строка\\конец',
    index,
  })),
};

export const WORKLOAD_NAMES: readonly string[] = Object.keys(WORKLOADS);
