import { AppError } from '#shared/errors.ts';

const LOOPBACK = /^(localhost|127\.\d+\.\d+\.\d+|\[::1\])$/;

export function isLoopback(url: URL): boolean {
  return LOOPBACK.test(url.hostname);
}

export function parseHttpUrl(address: string, base?: URL): URL {
  if (!URL.canParse(address, base?.href)) {
    const shown = address
      .slice(0, 8000)
      .replace(/\/\/[^/]*@/, '//')
      .slice(0, 200);
    throw new AppError('invalid-input', `"${shown}" is not a web address.`);
  }
  const url = new URL(address, base);
  if (url.protocol !== 'http:' && url.protocol !== 'https:') {
    throw new AppError('invalid-input', `Only http and https addresses work, not ${url.protocol}`);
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

/** Headers arrive as Latin-1, a character a byte. Servers expect those very bytes back. */
export function escapeRawBytes(header: string): string {
  return header.replace(
    /[\x80-\xff]/g,
    (byte) => `%${byte.charCodeAt(0).toString(16).toUpperCase()}`,
  );
}
