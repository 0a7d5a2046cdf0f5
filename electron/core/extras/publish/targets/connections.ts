import { AppError, messageOf } from '#shared/errors.ts';
import { cancelled } from '../../../platform/failure.ts';
import { networkError } from '../../../platform/net/errors.ts';
import { checkHost } from '../../../platform/net/url.ts';
import type { Services } from '../../../platform/services.ts';
import { openFolder } from './folder.ts';
import type { Remote } from './remote.ts';
import { serverOf, type Place } from './target.ts';

/** The places of one upload, each opened when it is first needed. */
export class Connections {
  readonly #services: Services;
  readonly #signal: AbortSignal;
  readonly #open = new Map<string, Remote>();

  constructor(services: Services, signal: AbortSignal) {
    this.#services = services;
    this.#signal = signal;
  }

  /** What goes wrong with a server is worded for people. */
  async use<Value>(place: Place, work: (remote: Remote) => Promise<Value>): Promise<Value> {
    const url = serverOf(place.target);
    try {
      this.#signal.throwIfAborted();
      const remote = this.#open.get(place.target) ?? (await this.#connect(place, url));
      this.#open.set(place.target, remote);
      return await work(remote);
    } catch (error) {
      if (this.#signal.aborted) throw cancelled();
      if (!url) throw error;
      if (!/^530 |authentication methods failed/.test(messageOf(error)))
        throw networkError(url, error);
      throw new AppError(
        'network',
        `${url.host} refused the login. Check the user name, and the password or key.`,
      );
    }
  }

  async close(): Promise<void> {
    await Promise.all(Array.from(this.#open.values(), (remote) => remote.close()));
  }

  async #connect(place: Place, url: URL | null): Promise<Remote> {
    if (!url) return openFolder(place.target);
    checkHost(url);
    if (url.protocol === 'sftp:')
      return (await import('./sftp.ts')).openSftp(this.#services, url, place, this.#signal);
    return (await import('./ftp.ts')).openFtp(this.#services, url, this.#signal);
  }
}
