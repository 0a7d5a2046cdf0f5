import path from 'node:path';
import { Config } from './config/config.ts';
import { Secrets } from './config/secrets.ts';
import { Database } from './db/database.ts';
import { EventBus } from './events.ts';
import { isInside } from './files/paths.ts';
import type { Home } from './home.ts';
import type { Host } from './host.ts';
import { Jobs } from './jobs/jobs.ts';
import { WorkerPool } from './jobs/worker-pool.ts';
import { createLog, type Log } from './log.ts';
import { ArtCache } from './net/art-cache.ts';
import { HttpClient } from './net/http-client.ts';

/** The foundations that every feature builds on. */
export interface Services {
  home: Home;
  host: Host;
  db: Database;
  config: Config;
  secrets: Secrets;
  events: EventBus;
  jobs: Jobs;
  workers: WorkerPool;
  http: HttpClient;
  art: ArtCache;
  log: Log;
}

/** The services that a function takes, such as `Uses<'db' | 'events'>`. */
export type Uses<Name extends keyof Services> = Pick<Services, Name>;

export function createServices(home: Home, host: Host): Services {
  const events = new EventBus();
  const http = new HttpClient(host.resolveProxy);
  // The default downloads folder may be a mount point or a link to another disk.
  const isOnUserDisk = (file: string): boolean =>
    !isInside(file, home.folder) || isInside(file, home.defaultDownloads);
  return {
    home,
    host,
    events,
    db: new Database(path.join(home.folder, 'library.db')),
    config: new Config(home, host.openStore, events),
    secrets: new Secrets(home.folder, host.cipher),
    jobs: new Jobs(events),
    workers: new WorkerPool(host.workerFile, { isOnUserDisk }),
    http,
    art: new ArtCache(path.join(home.folder, 'cache', 'art'), http),
    log: createLog(path.join(home.folder, 'logs', 'podferry.log')),
  };
}

export async function closeServices({ http, workers, db }: Services): Promise<void> {
  await Promise.all([http.close(), workers.close()]);
  db.close();
}
