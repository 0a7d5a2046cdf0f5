import { toFailure } from '../../platform/failure.ts';
import { userDisk } from '../../platform/files/user-disk.ts';
import type { Uses } from '../../platform/services.ts';
import { absolutePath, fileRow, recordFile, type FileRow } from '../../store/files.ts';
import { analysisVersion, saveFindings, showMemory } from '../../store/repeat-analysis.ts';
import { measureFile } from '../local-files/files.ts';
import { readFingerprint } from './read-fingerprint.ts';

type Needs = Uses<'home' | 'db' | 'config' | 'events' | 'workers'>;

/** Returns why the file has no audio to compare, if so. Such a file counts as analysed. */
export async function analyseEpisode(
  services: Needs,
  showId: string,
  row: FileRow & { title: string },
  options: { signal: AbortSignal; onProgress: (seconds: number) => void },
): Promise<string | null> {
  const { db, config, events, workers } = services;
  const { signal } = options;
  const episodeId = row.episode_id;
  const file = absolutePath(config.downloadFolder, row.path);
  const before = await userDisk.stat(file);
  const isAsRecorded = before.size === row.size && before.mtimeMs === row.modified_ms;
  const edited = isAsRecorded ? null : await measureFile(services, file, signal);
  let problem: string | null = null;
  const read = await readFingerprint(services, file, {
    ...options,
    subject: `"${row.title}"`,
  }).catch((error: unknown) => {
    const { code, message } = toFailure(error);
    if (code !== 'not-audio') throw error;
    problem = message;
    return { fingerprint: new Uint8Array(), seconds: 0 };
  });
  // A download that was replaced meanwhile waits for its own turn.
  if (fileRow(db, episodeId)?.hash !== row.hash) return null;
  if (edited && edited.hash !== row.hash) recordFile(services, episodeId, file, edited);
  const analysed = { showId, episodeId, hash: (edited ?? row).hash, ...read };
  for (let isSaved = false; !isSaved;) {
    const version = analysisVersion(db, showId);
    const memory = showMemory(db, showId, episodeId);
    const findings = await workers.run('findRepeats', { episode: analysed, memory }, signal);
    isSaved = saveFindings(db, analysed, findings, version);
  }
  events.changed('library.changed');
  return problem;
}
