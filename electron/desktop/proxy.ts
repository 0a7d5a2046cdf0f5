import { AppError } from '#shared/errors.ts';

const SCHEMES: Record<string, string> = { PROXY: 'http', HTTPS: 'https', SOCKS5: 'socks5' };

/** Turns the system's answer, such as `PROXY cache:8080; DIRECT`, into a URL, or null for direct. */
export function proxyUrl(answer: string): string | null {
  for (const choice of answer.split(';')) {
    const [kind = '', host] = choice.trim().split(/\s+/);
    if (kind === 'DIRECT' || kind === '') return null;
    const scheme = SCHEMES[kind];
    if (scheme && host) return `${scheme}://${host}`;
  }
  // Connecting directly would reveal the user's IP address, which the proxy may be there to hide.
  const message = `The system's proxy (${answer}) is not an HTTP, HTTPS or SOCKS5 proxy.`;
  throw new AppError('unsupported', message);
}
