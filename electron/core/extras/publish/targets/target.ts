import { unescape } from 'node:querystring';
import { fileURLToPath } from 'node:url';
import { AppError } from '#shared/errors.ts';
import type { PublishSettings } from '#shared/publication.ts';
import { fullPath } from '../../../platform/files/full-path.ts';
import type { Uses } from '../../../platform/services.ts';
import { escapeLogin } from '../../../platform/text/url-login.ts';

type Needs = Uses<'secrets'>;

/** Where files are uploaded, with the host key and private key to use. */
export type Destination = Pick<PublishSettings, 'target' | 'hostKey' | 'identityFile'>;

const SCHEME = /^[a-z][a-z\d+.-]+:\/\//i;

const secretName = ({ protocol, username, host }: URL): string =>
  `target:${protocol}//${username}@${host}`;

/** Null for a folder. */
export function serverOf(target: string): URL | null {
  if (!SCHEME.test(target)) return null;
  const url = URL.canParse(target) ? new URL(target) : null;
  if (!url?.hostname || !['ftp:', 'ftps:', 'sftp:'].includes(url.protocol)) {
    throw new AppError(
      'invalid-input',
      'A target is a folder, or a URL such as sftp://user@host/folder, with ftp, ftps or sftp.',
    );
  }
  // A line break would start another FTP command.
  if (/\p{Cc}/u.test(unescape(url.href)))
    throw new AppError('invalid-input', "A target's URL must not contain control characters.");
  return url;
}

/** Normalises a target, and moves its password to the secret store. */
export async function normaliseTarget({ secrets }: Needs, typed: string): Promise<string> {
  if (typed === '') return '';
  const url = /^file:/i.test(typed) ? null : serverOf(escapeLogin(typed));
  if (!url) return fullPath(/^file:/i.test(typed) ? fileURLToPath(typed) : typed);
  if (url.password !== '') await secrets.set(secretName(url), unescape(url.password));
  url.password = '';
  return url.href.replace(/\/$/, '');
}

export async function loginFor(
  { secrets }: Needs,
  url: URL,
): Promise<{ host: string; user: string; password: string | null; folder: string }> {
  return {
    host: url.hostname.replace(/^\[|\]$/g, ''),
    user: unescape(url.username),
    password: await secrets.get(secretName(url)),
    folder: unescape(url.pathname),
  };
}
