import { AppError, messageOf } from '#shared/errors.ts';
import { cancelled } from '../../../platform/failure.ts';
import { networkError } from '../../../platform/net/errors.ts';
import { checkHost } from '../../../platform/net/url.ts';
import type { Uses } from '../../../platform/services.ts';
import { openFolder } from './folder.ts';
import type { Remote } from './remote.ts';
import { serverOf, type Destination } from './target.ts';

/** The connections of one upload, each opened when it is first needed. */
export class Connections {
  readonly #services: Uses<'secrets'>;
  readonly #signal: AbortSignal;
  readonly #open = new Map<string, Remote>();

  constructor(services: Uses<'secrets'>, signal: AbortSignal) {
    this.#services = services;
    this.#signal = signal;
  }

  /** Turns server errors into messages for people. */
  async use<Value>(
    destination: Destination,
    work: (remote: Remote) => Promise<Value>,
  ): Promise<Value> {
    const url = serverOf(destination.target);
    try {
      this.#signal.throwIfAborted();
      const remote = this.#open.get(destination.target) ?? (await this.#connect(destination, url));
      this.#open.set(destination.target, remote);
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

  async #connect(destination: Destination, url: URL | null): Promise<Remote> {
    if (!url) return openFolder(destination.target);
    checkHost(url);
    if (url.protocol === 'sftp:')
      return (await import('./sftp.ts')).openSftp(this.#services, url, destination, this.#signal);
    return (await import('./ftp.ts')).openFtp(this.#services, url, this.#signal);
  }
}
