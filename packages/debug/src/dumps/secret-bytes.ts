import { REDACTED, type TreeHandle } from '@log/core/internal';

/** For each byte, 1 if it belongs to a credential or matches a pattern when read as text. */
export function findSecretBytes(bytes: Buffer, { redactor }: TreeHandle['policy']): Uint8Array {
  const secret = new Uint8Array(bytes.length);
  const text = bytes.toString('latin1');
  const masked = redactor.maskPatterns(redactor.maskCredentials(text));
  if (masked === text) return secret;

  // Only what the masked text still has is shown, so a piece found too early gives nothing away.
  secret.fill(1);
  const pieces = masked.split(REDACTED);
  let next = 0;
  pieces.forEach((piece, index) => {
    const isLast = index === pieces.length - 1;
    const start = isLast ? text.length - piece.length : text.indexOf(piece, next);
    if (start < next || !text.startsWith(piece, start)) return;
    secret.fill(0, start, start + piece.length);
    next = start + piece.length + 1;
  });
  return secret;
}
