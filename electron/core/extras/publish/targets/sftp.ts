import { readFile } from 'node:fs/promises';
import os from 'node:os';
import SftpClient from 'ssh2-sftp-client';
import { AppError, messageOf } from '#shared/errors.ts';
import { ifPresent } from '../../../platform/failure.ts';
import type { Uses } from '../../../platform/services.ts';
import { fingerprintOf, knownFingerprints, UnknownKeyError } from './host-key.ts';
import type { Remote } from './remote.ts';
import { loginFor, type Destination } from './target.ts';

const TIMEOUT_MS = 30_000;
const KEEPALIVE_MS = 10_000;

export async function openSftp(
  services: Uses<'secrets'>,
  url: URL,
  { hostKey, identityFile }: Destination,
  signal: AbortSignal,
): Promise<Remote> {
  const { host, user, password, folder: written } = await loginFor(services, url);
  const port = Number(url.port) || 22;
  const trusted = hostKey === '' ? await knownFingerprints(host, port) : [hostKey];
  const privateKey = identityFile === '' ? undefined : await readFile(identityFile);
  let offered: string | undefined;
  // The library leaves a transfer waiting for ever when its connection drops.
  const dropped = Promise.withResolvers<never>();
  const drop = (): void =>
    dropped.reject(new AppError('network', `The connection to ${url.host} was lost.`));
  dropped.promise.catch(() => undefined);
  const client = new SftpClient('podferry', { error: () => undefined, end: drop, close: drop });
  const close = async (): Promise<void> => {
    await Promise.race([client.end(), dropped.promise]).catch(() => undefined);
  };
  signal.addEventListener('abort', () => void close().finally(drop));
  const unlessDropped = <Value>(work: Promise<Value>): Promise<Value> =>
    Promise.race([work, dropped.promise]);

  // `/~/` stands for the folder that one logs in to.
  const folder = written.replace(/^\/~(\/|$)|^$/, './');
  try {
    await client.connect({
      host,
      port,
      username: user || os.userInfo().username,
      // With a private key, the password is the key's passphrase.
      ...(privateKey
        ? { privateKey, passphrase: password ?? undefined }
        : password === null
          ? { agent: process.env.SSH_AUTH_SOCK }
          : { password }),
      hostVerifier: (key: Buffer) => trusted.includes((offered = fingerprintOf(key))),
      readyTimeout: TIMEOUT_MS,
      keepaliveInterval: KEEPALIVE_MS,
    });
    if (!(await unlessDropped(client.exists(folder))))
      await unlessDropped(client.mkdir(folder, true));
  } catch (error) {
    await close();
    if (offered === undefined || trusted.includes(offered)) throw error;
    const problem =
      trusted.length > 0
        ? 'is not the one accepted before, so another machine may be posing as it'
        : 'is not known yet';
    throw new UnknownKeyError(
      offered,
      `The key of ${url.host} ${problem}. Nothing was sent. If its provider confirms ${offered}, accept that key.`,
    );
  }

  const at = (name: string): string => `${folder.replace(/\/$/, '')}/${name}`;
  return {
    sizeOf: async (name) => (await ifPresent(unlessDropped(client.stat(at(name)))))?.size ?? null,
    read: async (name) => (await unlessDropped(client.get(at(name)))) as Buffer,
    // A web server has to be able to read it, and nobody else to change it.
    write: async (name, content) => {
      await unlessDropped(client.put(content, at(name), { writeStreamOptions: { mode: 0o644 } }));
    },
    async rename(from, to) {
      await unlessDropped(client.posixRename(at(from), at(to))).catch(async (error: unknown) => {
        if (!/not support/i.test(messageOf(error))) throw error;
        await unlessDropped(client.delete(at(to), true));
        await unlessDropped(client.rename(at(from), at(to)));
      });
    },
    remove: async (name) => {
      await unlessDropped(client.delete(at(name), true));
    },
    close,
  };
}
