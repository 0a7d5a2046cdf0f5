import { repeat } from '../../platform/jobs/background.ts';
import type { Uses } from '../../platform/services.ts';
import { checkDownloadFolder, orNotResponding } from '../local-files/download-folder.ts';
import type { Downloads } from './downloads.ts';

type Needs = Uses<'home' | 'db' | 'config' | 'events' | 'log'>;
const REST_MS = 2000;

/** Tells the window when the downloads disk goes or returns, and resumes the queue. Returns a function that stops it. */
export function watchDownloadFolder(services: Needs, downloads: Downloads): () => Promise<void> {
  const { events, log } = services;
  let known: string | null = null;
  function announce(problem: string | null): void {
    if (problem !== known) events.changed('downloads.changed', 'library.changed');
    known = problem;
  }
  return repeat({ name: 'Checking the downloads folder', restMs: REST_MS, log }, async () => {
    if (services.config.problem !== null) return;
    const check = checkDownloadFolder(services);
    announce(await orNotResponding(services, check));
    // A hung check must end before the next one starts.
    announce(await check);
    await downloads.resumeIfFolderIsBack();
  });
}
