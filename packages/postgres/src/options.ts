import { is, NETWORK_SINK_RULES, type NetworkSinkOptions, type Rules } from '@log/core/extend';

export interface PostgresSinkOptions extends NetworkSinkOptions {
  /** A name, or `schema.name`. It is created if it is missing. Default `'logs'`. */
  table?: string;
  /** Deletes records that are older, whoever wrote them. By default, all are kept. */
  keep?: { days?: number };
}

export const POSTGRES_SCHEMES = ['postgres', 'postgresql'];

// Names cannot be parameters, so only plain ones get into a statement.
const TABLE_NAME = /^(?:[a-z_]\w{0,62}\.)?[a-z_]\w{0,62}$/i;

export const POSTGRES_RULES: Rules<PostgresSinkOptions> = {
  ...NETWORK_SINK_RULES,
  table: is.custom(
    'a name of letters, digits and "_", such as "logs" or "audit.logs"',
    (name) => typeof name === 'string' && TABLE_NAME.test(name),
    { type: 'string' },
  ),
  keep: is.options({
    days: is.custom(
      'a number above 0, up to 100,000',
      (days) => typeof days === 'number' && days > 0 && days <= 100_000,
      { type: 'positiveNumber' },
    ),
  }),
};
