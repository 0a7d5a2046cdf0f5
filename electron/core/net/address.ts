import { AppError } from '#shared/errors.ts';

const LOOPBACK = /^(localhost|127\.\d+\.\d+\.\d+|\[::1\])$/;

export function isLoopback(url: URL): boolean {
  return LOOPBACK.test(url.hostname);
}

/** Every connection passes through here before its host is looked up. */
export function checkAddress(address: string, base?: URL): URL {
  if (!URL.canParse(address, base?.href)) {
    throw new AppError('invalid-input', `"${address.slice(0, 200)}" is not a web address.`);
  }
  const url = new URL(address, base);
  if (url.protocol !== 'http:' && url.protocol !== 'https:') {
    throw new AppError('invalid-input', `Only http and https addresses work, not ${url.protocol}`);
  }
  if (process.env.PODFERRY_LOOPBACK_ONLY === '1' && !isLoopback(url)) {
    const message = `${url.hostname} is refused, because PODFERRY_LOOPBACK_ONLY is set.`;
    throw new AppError('unsupported', message);
  }
  return url;
}
