import { AppError } from '#shared/errors.ts';

const LOOPBACK = /^(localhost|127\.\d+\.\d+\.\d+|\[::1\])$/;

export function isLoopback(url: URL): boolean {
  return LOOPBACK.test(url.hostname);
}

export function parseHttpUrl(text: string, base?: URL): URL {
  if (!URL.canParse(text, base?.href)) {
    const shown = text
      .slice(0, 8000)
      .replace(/\/\/[^/]*@/, '//')
      .slice(0, 200);
    throw new AppError('invalid-input', `"${shown}" is not a valid URL.`);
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
