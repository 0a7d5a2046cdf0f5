import { PassThrough } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { Client, FTPError } from 'basic-ftp';
import type { Uses } from '../../../platform/services.ts';
import type { Remote } from './remote.ts';
import { loginFor } from './target.ts';

type Needs = Uses<'secrets'>;
const TIMEOUT_MS = 30_000;
const IMPLICIT_TLS_PORT = 990;
const NO_SUCH_FILE = 550;

export async function openFtp(services: Needs, url: URL, signal: AbortSignal): Promise<Remote> {
  const { host, user, password, folder } = await loginFor(services, url);
  // A server could otherwise send the data connection to any other host.
  const client = new Client(TIMEOUT_MS, { allowSeparateTransferHost: false });
  const port = Number(url.port) || 21;
  const secure = url.protocol === 'ftps:' && (port === IMPLICIT_TLS_PORT ? 'implicit' : true);
  const close = (): Promise<void> => {
    client.close();
    return Promise.resolve();
  };
  signal.addEventListener('abort', () => void close());
  try {
    const login = { ...(user && { user }), ...(password !== null && { password }) };
    await client.access({ host, port, secure, ...login });
    // As in any FTP URL, the path starts from the folder that one logs in to.
    if (folder.length > 1) await client.ensureDir(folder.slice(1));
  } catch (error) {
    await close();
    throw error;
  }
  const sizeOf: Remote['sizeOf'] = (name) =>
    client.size(name).catch((error: unknown) => {
      if (error instanceof FTPError && error.code === NO_SUCH_FILE) return null;
      throw error;
    });
  return {
    sizeOf,
    async read(name) {
      const sink = new PassThrough();
      return (await Promise.all([buffer(sink), client.downloadTo(sink, name)]))[0];
    },
    async write(name, content) {
      await client.uploadFrom(content, name);
    },
    async rename(from, to) {
      await client.rename(from, to).catch(async (error: unknown) => {
        // Servers on Windows refuse to replace a file.
        if (!(error instanceof FTPError)) throw error;
        if ((await sizeOf(to)) === null || (await sizeOf(from)) === null) throw error;
        await client.remove(to);
        await client.rename(from, to);
      });
    },
    async remove(name) {
      if ((await sizeOf(name)) !== null) await client.remove(name);
    },
    close,
  };
}
