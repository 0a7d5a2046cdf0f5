import path from 'node:path';
import { Readable } from 'node:stream';
import type { UploadReport } from '#shared/contract/extras/publish.ts';
import { AppError } from '#shared/errors.ts';
import { tryLock } from '../../platform/db/lock.ts';
import { toFailure } from '../../platform/failure.ts';
import type { JobContext } from '../../platform/jobs/jobs.ts';
import type { Uses } from '../../platform/services.ts';
import { cleanUp } from './clean-up.ts';
import { FEED_FILE } from './site/compose.ts';
import { siteFiles, type SiteFile } from './site/files.ts';
import { PAGE_FILE, STYLESHEET_FILE } from './site/pages.ts';
import { recordRun, showFolder, type StoredShow } from './store.ts';
import { Connections } from './targets/connections.ts';
import { UnknownKeyError } from './targets/host-key.ts';
import type { Remote } from './targets/remote.ts';
import { checksumOf, put, remoteMd5, type Checksum } from './transfer.ts';

const MAX_HUB_REPLY_BYTES = 100_000;

interface Upload {
  services: Uses<'home' | 'db' | 'events' | 'workers' | 'http'>;
  show: StoredShow;
  job: JobContext;
  report: UploadReport;
}

export async function uploadShow(
  services: Uses<'home' | 'db' | 'secrets' | 'events' | 'workers' | 'http'>,
  show: StoredShow,
  job: JobContext,
): Promise<UploadReport> {
  const { target } = show.settings;
  if (target === '')
    throw new AppError(
      'invalid-input',
      `Choose where to upload "${show.name}": a folder, or an ftp, ftps or sftp URL.`,
    );
  const lock = tryLock(path.join(showFolder(services, show), 'upload.lock'));
  if (!lock) throw new AppError('busy', `"${show.name}" is being uploaded already.`);
  const at = new Date().toISOString();
  const report: UploadReport = { uploaded: [], skipped: [], removed: [], warnings: [], errors: [] };
  const connections = new Connections(services, job.signal);
  try {
    await uploadAll({ services, show, job, report }, connections);
  } catch (error) {
    report.errors.push({ file: null, ...toFailure(error) });
  } finally {
    await connections.close().finally(() => lock.release());
  }
  recordRun(services, show, { ...report, at, target });
  return report;
}

async function uploadAll(upload: Upload, connections: Connections): Promise<void> {
  const { services, show, job, report } = upload;
  const { files, diagnostics, medium } = await siteFiles(services, show, job.signal);
  for (const { severity, message, fix } of diagnostics) {
    if (severity === 'error')
      report.errors.push({ file: FEED_FILE, code: 'invalid-input', message: `${message} ${fix}` });
  }
  if (report.errors.length > 0) return;

  for (const [index, file] of files.entries()) {
    const onFraction = (fraction: number): void =>
      job.progress((index + fraction) / files.length, file.name);
    try {
      await connections.use(file.destination, (remote) =>
        uploadFile(upload, remote, file, onFraction),
      );
    } catch (error) {
      // The remaining files refer to this one, so they must not be uploaded.
      const unknownKey =
        error instanceof UnknownKeyError
          ? { target: file.destination.target, fingerprint: error.fingerprint }
          : undefined;
      report.errors.push({ file: file.name, ...toFailure(error), unknownKey });
      return;
    }
  }
  const feedUrl = show.settings.baseUrl + FEED_FILE;
  if (report.uploaded.includes(FEED_FILE)) {
    services.events.emit('publish.feedUploaded', { feedUrl, medium });
    await pingHub(upload, feedUrl);
  }
  await cleanUp(services, show, files, connections, report);
}

async function uploadFile(
  { services: { db }, show, job, report }: Upload,
  remote: Remote,
  file: SiteFile,
  onFraction: (fraction: number) => void,
): Promise<void> {
  const { name, destination } = file;
  const key = [show.id, destination.target, name];
  const sql = 'INSERT OR REPLACE INTO uploads VALUES (?, ?, ?, ?, ?, ?, NULL)';
  const remember = (checksum: Checksum | null): number =>
    db.run(sql, ...key, destination.hostKey, checksum?.md5 ?? null, checksum?.size ?? null);
  onFraction(0);
  const checksum = await checksumOf(file, job.signal);
  const size = await remote.sizeOf(name);
  const md5 = size === null ? null : await remoteMd5(remote, name);
  if (size === checksum.size && md5 === checksum.md5) {
    remember(checksum);
    report.skipped.push(name);
    return;
  }

  const isUnknownFile =
    size !== null &&
    !db.get('SELECT 1 FROM uploads WHERE publication_id = ? AND target = ? AND name = ?', ...key);
  if (isUnknownFile && [PAGE_FILE, STYLESHEET_FILE].includes(name) && md5 === null) {
    report.warnings.push(`The target has its own ${name}, which is left as it is.`);
    return;
  }
  if (isUnknownFile) {
    // Copied, not renamed, so that there is a feed at every moment.
    const aside = `${name}.before-${new Date().toISOString().replace(/\D/g, '').slice(0, 14)}`;
    await (name === FEED_FILE
      ? remote.write(aside, Readable.from([await remote.read(name)]))
      : remote.rename(name, aside));
    report.warnings.push(`The target had another ${name}, which is kept as ${aside}.`);
  }
  remember(null);
  let sent = 0;
  await put(remote, file, checksum, {
    signal: job.signal,
    onBytes: (count) => onFraction((sent += count) / checksum.size),
  });
  remember(checksum);
  report.uploaded.push(name);
}

async function pingHub({ services, show, job, report }: Upload, feedUrl: string): Promise<void> {
  if (show.details.hub === '') return;
  const post = {
    type: 'application/x-www-form-urlencoded',
    body: new URLSearchParams({ 'hub.mode': 'publish', 'hub.url': feedUrl }).toString(),
  };
  await services.http
    .fetch({ url: show.details.hub, post, signal: job.signal, maxBytes: MAX_HUB_REPLY_BYTES })
    .catch((error: unknown) => {
      report.warnings.push(
        `The hub was not told, so apps will notice the change only when they next look. ${toFailure(error).message}`,
      );
    });
}
