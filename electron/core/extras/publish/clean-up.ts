import type { UploadReport } from '#shared/contract/extras/publish.ts';
import { DAY_MS } from '#shared/numbers.ts';
import { toFailure } from '../../platform/failure.ts';
import type { Uses } from '../../platform/services.ts';
import type { SiteFile } from './site/files.ts';
import type { StoredShow } from './store.ts';
import type { Connections } from './targets/connections.ts';
import { checksumFileOf, remoteMd5, temporaryNameOf } from './transfer.ts';

interface UploadRow {
  rowid: number;
  target: string;
  name: string;
  host_key: string;
  md5: string | null;
  size: number | null;
  unnamed_since: string | null;
}

/** After the new feed is uploaded, removes our files that it has not referred to for the set time. */
export async function cleanUp(
  { db }: Uses<'db'>,
  show: StoredShow,
  files: readonly SiteFile[],
  connections: Connections,
  report: UploadReport,
): Promise<void> {
  const { cleanUpAfterDays, target: currentTarget, identityFile } = show.settings;
  const rows = db.all<UploadRow>('SELECT rowid, * FROM uploads WHERE publication_id = ?', show.id);
  const named = new Set(files.map(({ destination, name }) => `${destination.target}/${name}`));
  // A former target still serves the old feed, so the files that it refers to must stay.
  const former = new Set(
    rows
      .filter(({ name, target }) => name === files.at(-1)?.name && target !== currentTarget)
      .map(({ target }) => target),
  );
  const now = new Date().toISOString();
  for (const row of rows) {
    const { target, name, unnamed_since: since } = row;
    if (named.has(`${target}/${name}`) || former.has(target)) continue;
    if (since === null)
      db.run('UPDATE uploads SET unnamed_since = ? WHERE rowid = ?', now, row.rowid);
    const unusedMs = Date.parse(now) - Date.parse(since ?? now);
    if (cleanUpAfterDays === null || unusedMs < cleanUpAfterDays * DAY_MS) continue;
    try {
      await connections.use({ target, hostKey: row.host_key, identityFile }, async (remote) => {
        await remote.remove(temporaryNameOf(name));
        // A file that someone has replaced since is no longer ours.
        if (row.md5 === null || (await remote.sizeOf(name)) !== row.size) return;
        if ((await remoteMd5(remote, name)) !== row.md5) return;
        await remote.remove(name);
        await remote.remove(checksumFileOf(name));
        report.removed.push(name);
      });
      db.run('DELETE FROM uploads WHERE rowid = ?', row.rowid);
    } catch (error) {
      report.errors.push({ file: name, ...toFailure(error) });
    }
  }
}
