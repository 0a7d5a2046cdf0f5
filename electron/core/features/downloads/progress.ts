import { existsSync, readdirSync } from 'node:fs';
import path from 'node:path';
import type { Download, DownloadProgress } from '#shared/contract/downloads.ts';
import type { Services } from '../../platform/services.ts';
import { partialFolder, receivedBytes } from './partial-files.ts';

const SPEED_WINDOW_MS = 3000;
const NOT_BEGUN = { receivedBytes: 0, bytesPerSecond: 0 };

type Listed = Omit<Download, 'receivedBytes' | 'bytesPerSecond'>;
type Sample = { at: number; bytes: number };

const TOTAL_BYTES = 'coalesce(d.total_bytes, nullif(e.enclosure_length, 0)) AS totalBytes';

/** Reads progress off the partial files, so that another process's downloads show as well. */
export class ProgressMeter {
  readonly #services: Services;
  #samples = new Map<string, Sample[]>();

  constructor(services: Services) {
    this.#services = services;
  }

  list(): Download[] {
    // One look at the folder, since a queue can hold thousands that have not begun.
    const folder = partialFolder(this.#services);
    const names = existsSync(folder) ? readdirSync(folder) : [];
    const begun = new Set(names.map((name) => path.parse(name).name));
    return this.#services.db
      .all<Listed>(
        `SELECT e.id AS episodeId, e.title, s.id AS podcastId, s.title AS podcastTitle,
           d.state, d.error, d.retry_at AS retryAt, ${TOTAL_BYTES}
         FROM downloads d JOIN episodes e ON e.id = d.episode_id JOIN shows s ON s.id = e.show_id
         ORDER BY d.state != 'active', d.row`,
      )
      .map((row) => Object.assign(row, begun.has(row.episodeId) ? this.#measure(row) : NOT_BEGUN));
  }

  /** The active downloads. Speeds come from the last few seconds of these calls. */
  sample(): DownloadProgress[] {
    const active = this.#services.db
      .all<Pick<Listed, 'episodeId' | 'totalBytes'>>(
        `SELECT e.id AS episodeId, ${TOTAL_BYTES}
         FROM downloads d JOIN episodes e ON e.id = d.episode_id WHERE d.state = 'active'`,
      )
      .map((row) => this.#measure(row));
    const at = performance.now();
    this.#samples = new Map(
      active.map(({ episodeId, receivedBytes: bytes }) => {
        const recent = (this.#samples.get(episodeId) ?? []).filter(
          (sample) => at - sample.at < SPEED_WINDOW_MS && sample.bytes <= bytes,
        );
        return [episodeId, [...recent, { at, bytes }]];
      }),
    );
    return active;
  }

  #measure({ episodeId, totalBytes }: Pick<Listed, 'episodeId' | 'totalBytes'>): DownloadProgress {
    const bytes = receivedBytes(this.#services, episodeId);
    const [first] = this.#samples.get(episodeId) ?? [];
    const speed = first ? ((bytes - first.bytes) * 1000) / (performance.now() - first.at + 1) : 0;
    return {
      episodeId,
      receivedBytes: bytes,
      // The feed's length may prove too small.
      totalBytes: totalBytes !== null && totalBytes >= bytes ? totalBytes : null,
      bytesPerSecond: Math.max(Math.round(speed), 0),
    };
  }
}
