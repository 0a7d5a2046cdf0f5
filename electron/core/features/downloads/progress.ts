import type { Download, DownloadProgress } from '#shared/contract/downloads.ts';
import type { Uses } from '../../platform/services.ts';
import * as queue from '../../store/downloads/queue.ts';
import { begunIds, receivedBytes } from './partial-files.ts';

const SPEED_WINDOW_MS = 3000;
const NOT_BEGUN = { receivedBytes: 0, bytesPerSecond: 0 };

type Sample = { at: number; bytes: number };

/** Reads progress off the partial files, so that another process's downloads show as well. */
export class ProgressMeter {
  readonly #services: Uses<'home' | 'db'>;
  #samples = new Map<string, Sample[]>();

  constructor(services: Uses<'home' | 'db'>) {
    this.#services = services;
  }

  list(): Download[] {
    // The folder is listed once, since a queue can hold thousands that have not begun.
    const begun = begunIds(this.#services);
    return queue
      .list(this.#services.db)
      .map((row) => Object.assign(row, begun.has(row.episodeId) ? this.#measure(row) : NOT_BEGUN));
  }

  /** The active downloads. Speeds come from the last few seconds of these calls. */
  sample(): DownloadProgress[] {
    const active = queue.activeSizes(this.#services.db).map((row) => this.#measure(row));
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

  #measure({ episodeId, totalBytes }: queue.DownloadSize): DownloadProgress {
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
