import type { CookieJar } from 'tough-cookie';

/**
 * The cookies of one request and its redirects. None is kept longer, so that a host cannot
 * follow a listener from one request to the next, nor mix up two logins.
 */
export class Cookies {
  #jar: CookieJar | undefined;

  async store(url: URL, setCookie: string | string[] | undefined): Promise<void> {
    for (const line of [setCookie ?? []].flat()) {
      const { CookieJar } = await import('tough-cookie');
      this.#jar ??= new CookieJar(undefined, { looseMode: true });
      // Like a browser, it passes over a cookie that is malformed or meant for another site.
      await this.#jar.setCookie(line, url.href).catch(() => undefined);
    }
  }

  /** `given` is the Cookie header of a login. A cookie that the server has set since replaces its namesake. */
  async headerFor(url: URL, given: string | undefined): Promise<string | undefined> {
    const stored = (await this.#jar?.getCookies(url.href)) ?? [];
    if (stored.length === 0) return given;
    const kept = (given?.split(/;\s*/) ?? []).filter(
      (pair) => pair !== '' && !stored.some(({ key }) => pair.startsWith(`${key}=`)),
    );
    return [...kept, ...stored.map((cookie) => cookie.cookieString())].join('; ');
  }
}
