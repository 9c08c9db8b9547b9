import { writeFile } from 'node:fs/promises';
import { hostname } from 'node:os';
import { basename } from 'node:path';
import { createTransport, type SendMailOptions } from 'nodemailer';
import { sizeText } from '../terminal/quantities.js';
import { DEFAULT_TIMEOUT, recipientsOf, type BundleOptions } from '../bundle/options.js';
import type { Bundle } from '../bundle/pack.js';

const LOOPBACK = /^(?:localhost|127(?:\.\d+){3}|::1)$/i;

/** Mails the bundle. Logging in to a remote server requires `smtps:` or STARTTLS. */
export async function mail(bundle: Bundle, url: URL, options: BundleOptions): Promise<void> {
  const { timeout = DEFAULT_TIMEOUT, onProgress } = options;
  const host = url.hostname.replace(/^\[|\]$/g, '');
  const user = decodeURIComponent(url.username);
  const pass = decodeURIComponent(url.password) || process.env.LOGCTL_SMTP_PASSWORD;
  const secure = url.protocol === 'smtps:';
  const isLocal = LOOPBACK.test(host);
  const transport = createTransport({
    host,
    port: Number(url.port) || (secure ? 465 : user === '' ? 25 : 587),
    secure,
    auth: user === '' ? undefined : { user, pass },
    requireTLS: user !== '' && !isLocal,
    // A relay on this machine usually has a self-signed certificate.
    tls: { rejectUnauthorized: !isLocal },
    connectionTimeout: timeout,
    greetingTimeout: timeout,
    socketTimeout: timeout,
    dnsTimeout: timeout,
  });
  const message = messageFor(bundle, options);
  onProgress?.({ step: 'sending', done: 0, total: bundle.size });
  const { rejected = [] } = await transport.sendMail({
    from: recipientsOf(options)[0],
    ...message,
  });
  if (rejected.length > 0)
    throw new Error(`the server refused ${rejected.join(', ')}, and took the others`);
  onProgress?.({ step: 'sending', done: bundle.size, total: bundle.size });
}

/** Writes an unsent mail beside the bundle, and returns its path. `mailto:` takes no attachment. */
export async function writeDraft(bundle: Bundle, options: BundleOptions): Promise<string> {
  const transport = createTransport({ streamTransport: true, newline: 'windows' });
  const headers = { 'X-Unsent': '1' };
  const { message } = await transport.sendMail({ ...messageFor(bundle, options), headers });
  const path = `${bundle.path.replace(/\.zip$/i, '')}.eml`;
  await writeFile(path, message, { mode: 0o600 });
  return path;
}

function messageFor({ path, files }: Bundle, options: BundleOptions): SendMailOptions {
  const { from, message } = options;
  const list = files.map(({ name, size }) => `  ${name} (${sizeText(size)})`).join('\n');
  return {
    ...(from !== undefined && { from }),
    to: recipientsOf(options),
    subject: `Logs from ${hostname()}`,
    text: `${message === undefined ? '' : `${message}\n\n`}${basename(path)} holds:\n\n${list}\n`,
    attachments: [{ path, filename: basename(path), contentType: 'application/zip' }],
  };
}
