import { randomUUID } from 'node:crypto';
import { createWriteStream } from 'node:fs';
import { mkdtemp, rm } from 'node:fs/promises';
import os from 'node:os';
import path from 'node:path';
import { pipeline } from 'node:stream/promises';
import type { ReadableStream as NodeReadableStream } from 'node:stream/web';
import type { Result } from '#shared/errors.ts';
import { safeName } from '#shared/naming/safe-name.ts';
import { toFailure } from '../core/platform/failure.ts';

/** A browser gives dropped files no path, so they wait in a temporary folder, which has one. */
export class Uploads {
  readonly #folders = new Map<string, string>();

  async receive(
    name: string,
    body: ReadableStream | null,
  ): Promise<Result<{ id: string; path: string }>> {
    const id = randomUUID();
    try {
      const folder = await mkdtemp(path.join(os.tmpdir(), 'podferry-upload-'));
      this.#folders.set(id, folder);
      const file = path.join(folder, safeName(name));
      await pipeline((body ?? []) as NodeReadableStream, createWriteStream(file));
      return { ok: true, value: { id, path: file } };
    } catch (error) {
      await this.discard(id);
      return { ok: false, error: toFailure(error) };
    }
  }

  async discard(id: string): Promise<void> {
    const folder = this.#folders.get(id);
    this.#folders.delete(id);
    if (folder !== undefined) await rm(folder, { recursive: true, force: true });
  }

  async clear(): Promise<void> {
    await Promise.all(Array.from(this.#folders.keys(), (id) => this.discard(id)));
  }
}
