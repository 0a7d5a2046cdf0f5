import { AppError } from '#shared/errors.ts';
import { hideLogin } from '../text/url-login.ts';

const LOOPBACK = /^(localhost|127\.\d+\.\d+\.\d+|\[::1\])$/;
const LOGIN_ADVICE =
  'Its login is not shown. In a password, write # as %23, / as %2F, ? as %3F and @ as %40.';

export function isLoopback(url: URL): boolean {
  return LOOPBACK.test(url.hostname);
}

/** Whether a login given for `origin` may go to `url`: the same origin, or its host's upgrade to https. */
export function sharesLogin(origin: string, url: URL): boolean {
  if (origin === url.origin) return true;
  const isUpgrade = origin.startsWith('http:') && url.protocol === 'https:';
  return isUpgrade && new URL(origin).hostname === url.hostname;
}

export function parseHttpUrl(text: string, base?: URL): URL {
  if (!URL.canParse(text, base?.href)) {
    const shown = hideLogin(text);
    const advice = shown === text ? '' : ` ${LOGIN_ADVICE}`;
    throw new AppError('invalid-input', `"${shown.slice(0, 200)}" is not a valid URL.${advice}`);
  }
  const url = new URL(text, base);
  if (url.protocol !== 'http:' && url.protocol !== 'https:') {
    throw new AppError('invalid-input', `Only http and https URLs work, not ${url.protocol}`);
  }
  checkHost(url);
  return url;
}

/** Every connection, by any protocol, passes through here before its host is looked up. */
export function checkHost(url: URL): void {
  if (process.env.PODFERRY_LOOPBACK_ONLY !== '1' || isLoopback(url)) return;
  throw new AppError(
    'unsupported',
    `${url.hostname} is refused, because PODFERRY_LOOPBACK_ONLY is set.`,
  );
}

/** Headers are decoded as Latin-1, one character per byte. Servers expect the same bytes back. */
export function escapeRawBytes(header: string): string {
  return header.replace(
    /[\x80-\xff]/g,
    (byte) => `%${byte.charCodeAt(0).toString(16).toUpperCase()}`,
  );
}
