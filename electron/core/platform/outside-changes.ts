import type { Uses } from './services.ts';

const POLL_MS = 1000;

/** Notices what the command line or an editor does to an open library. Returns a function that stops it. */
export function watchOutsideChanges(
  { db, config, events }: Uses<'db' | 'config' | 'events'>,
  onLibraryChange: () => void,
): () => void {
  let seen = db.outsideVersion;
  const timer = setInterval(() => {
    config.reload();
    const version = db.outsideVersion;
    if (version === seen) return;
    seen = version;
    events.changed('library.changed', 'downloads.changed', 'devices.changed');
    onLibraryChange();
  }, POLL_MS);
  return () => clearInterval(timer);
}
