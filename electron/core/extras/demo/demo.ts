import { stat, writeFile } from 'node:fs/promises';
import path from 'node:path';
import { createClient } from '#shared/contract/client.ts';
import type { Endpoint } from '#shared/contract/index.ts';
import { AppError } from '#shared/errors.ts';
import { DAY_MS } from '#shared/numbers.ts';
import { tryLock } from '../../platform/db/lock.ts';
import { ifPresent } from '../../platform/failure.ts';
import { resolveHome, type Home } from '../../platform/home.ts';
import type { Host } from '../../platform/host.ts';
import type { JobContext } from '../../platform/jobs/jobs.ts';
import type { Uses } from '../../platform/services.ts';
import { backdateSyncs, replaceLoopbackOrigin } from '../../store/demo.ts';
import { populateDemo } from './populate.ts';
import { DEMO_PATH, startDemoServer, type DemoServer } from './server.ts';

interface OpenLibrary extends Endpoint {
  services: Uses<'home' | 'db'>;
  close: () => Promise<void>;
}

/** Opens the demo's own library inside `home`, and fills it on first use. */
export async function openDemo<App extends OpenLibrary>(
  { home, host }: { home: Home; host: Host },
  openApp: (options: { home: Home; host: Host; demo: boolean; resident: boolean }) => App,
  job: JobContext,
): Promise<App> {
  const folder = path.join(home.folder, 'demo');
  const library = resolveHome(path.join(folder, 'library'));
  // The library's URLs can point at only one server.
  const lock = tryLock(path.join(library.folder, 'demo.lock'));
  if (!lock) throw new AppError('busy', 'The demo is open in another Podferry. Close it there.');
  let server: DemoServer | undefined;
  const release = (): void => {
    server?.close();
    lock.release();
  };
  try {
    server = await startDemoServer();
    const options = { home: library, host: withoutLoginItem(host), demo: true };
    const setUp = openApp({ ...options, resident: false });
    await prepare(setUp, server, path.join(folder, 'INNIOASIS Y1'), job).finally(setUp.close);
    const app = openApp({ ...options, resident: true });
    return { ...app, close: () => app.close().finally(release) };
  } catch (error) {
    release();
    throw error;
  }
}

async function prepare(
  app: OpenLibrary,
  server: DemoServer,
  player: string,
  job: JobContext,
): Promise<void> {
  // The port differs on every start. Feeds that the user added to the demo are left alone.
  replaceLoopbackOrigin(app.services.db, DEMO_PATH, server.origin);
  const stocked = path.join(app.services.home.folder, 'stocked');
  if (await ifPresent(stat(stocked))) return;
  await populateDemo(createClient(app), server.feeds, player, job);
  backdateSyncs(app.services.db, new Date(Date.now() - 7 * DAY_MS));
  await writeFile(stocked, '');
}

/** The login item would outlast the demo, while the setting that shows it would not. */
function withoutLoginItem(host: Host): Host {
  const refuse = (): Promise<never> =>
    Promise.reject(new AppError('unsupported', 'Leave the demo to change this setting.'));
  return { ...host, desktop: host.desktop && { ...host.desktop, setStartAtLogin: refuse } };
}
