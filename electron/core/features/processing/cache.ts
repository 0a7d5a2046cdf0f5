import { copyFile, link, readdir, rm, stat, utimes } from 'node:fs/promises';
import path from 'node:path';
import { ifPresent } from '../../platform/failure.ts';
import { flushFile } from '../../platform/files/flush.ts';
import { makeFolder } from '../../platform/files/make-folder.ts';
import { renameFile } from '../../platform/files/rename.ts';
import type { Uses } from '../../platform/services.ts';
import { sha256 } from '../../platform/text/digest.ts';
import { SharedWork } from './shared-work.ts';
import { openWorkspace, sweepWorkspaces, type Workspace } from './workspace.ts';

export function digestOf(value: unknown): string {
  return sha256(JSON.stringify(value), 32);
}

export interface Entry {
  /** Everything that decides the content. */
  key: unknown;
  /** What else decides it, but takes work to find out. */
  lateKey?: (signal: AbortSignal) => Promise<unknown>;
  extension: string;
  make: (target: string, signal: AbortSignal) => Promise<void>;
}

type HeldFile = Workspace & { file: string };

/**
 * The results of slow work. A file is made in a workspace and enters the cache whole. Whoever uses
 * one holds a hard link to it: that marks it as in use, and no other process can take it away.
 */
export class ProcessingCache {
  readonly #services: Uses<'home' | 'config'>;
  readonly #finished: string;
  readonly #work: string;
  readonly #inUse = new SharedWork<HeldFile>(async ({ close }) => {
    await close();
    await this.trim();
  });
  #swept: Promise<void> | undefined;

  constructor(services: Uses<'home' | 'config'>) {
    this.#services = services;
    this.#finished = path.join(services.home.folder, 'cache', 'processed');
    this.#work = path.join(services.home.folder, 'cache', 'work');
  }

  /** The file lasts until `consume` ends. */
  async use<Result>(
    entry: Entry,
    consume: (file: string) => Result | Promise<Result>,
    signal: AbortSignal,
  ): Promise<Result> {
    const key = entry.lateKey ? [entry.key, await entry.lateKey(signal)] : entry.key;
    const name = `${digestOf(key)}.${entry.extension}`;
    const acquire = (shared: AbortSignal): Promise<HeldFile> => this.#acquire(name, entry, shared);
    return this.#inUse.use(name, acquire, ({ file }) => consume(file), signal);
  }

  async workspace(): Promise<Workspace> {
    await (this.#swept ??= sweepWorkspaces(this.#work).catch(() => undefined));
    return openWorkspace(this.#work);
  }

  /** Removes the least recently used files until the rest fit. Returns the bytes that are left. */
  async trim(maxBytes = this.#services.config.values.processing_cache_mb * 1e6): Promise<number> {
    await sweepWorkspaces(this.#work);
    const names = (await ifPresent(readdir(this.#finished))) ?? [];
    const found = await Promise.all(
      names.map(async (name) => {
        const file = path.join(this.#finished, name);
        const stats = await ifPresent(stat(file));
        return stats?.isFile() ? [{ file, stats }] : [];
      }),
    );
    const files = found.flat().sort((a, b) => a.stats.mtimeMs - b.stats.mtimeMs);
    let total = files.reduce((sum, { stats }) => sum + stats.size, 0);
    for (const { file, stats } of files) {
      if (total <= maxBytes) break;
      if (stats.nlink > 1) continue;
      await rm(file, { force: true });
      total -= stats.size;
    }
    return total;
  }

  async #acquire(name: string, entry: Entry, signal: AbortSignal): Promise<HeldFile> {
    const workspace = await this.workspace();
    const file = path.join(workspace.folder, name);
    const cached = path.join(this.#finished, name);
    try {
      if ((await ifPresent(linkOrCopy(cached, file))) === null) {
        await entry.make(file, signal);
        await flushFile(file);
        await makeFolder(this.#finished);
        await linkOrCopy(file, `${file}.new`);
        await renameFile(`${file}.new`, cached);
      }
      const now = new Date();
      await ifPresent(utimes(cached, now, now));
      return { ...workspace, file };
    } catch (error) {
      await workspace.close();
      throw error;
    }
  }
}

/** FAT and some network disks have no hard links. */
function linkOrCopy(from: string, to: string): Promise<void> {
  return link(from, to).catch(async () => {
    await copyFile(from, to);
    await flushFile(to);
  });
}
