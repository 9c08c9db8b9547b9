import type { Format, FormatName } from '@log/core';
import { is, type Rules } from '@log/core/extend';

export interface SystemdOptions {
  /** What follows the prefix. Default: one line of text, without what the journal adds itself. */
  format?: FormatName | Format;
}

export const SYSTEMD_RULES: Rules<SystemdOptions> = { format: is.format };
