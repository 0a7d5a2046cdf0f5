import { randomUUID } from 'node:crypto';
import { utimes, writeFile } from 'node:fs/promises';
import path from 'node:path';
import { ifPresent } from '../failure.ts';
import { makeFolder } from '../files/make-folder.ts';
import { renameFile } from '../files/rename.ts';
import { trimFolder } from '../files/trim-folder.ts';
import { sha256 } from '../text/digest.ts';
import type { HttpClient, HttpRequest } from './http-client.ts';

const MAX_IMAGE_BYTES = 15_000_000;
const MAX_CACHE_BYTES = 500_000_000;
const FETCH_TIMEOUT_MS = 20_000;
const FAILURE_MEMORY_MS = 300_000;
/** No SVG: it can hold scripts. */
const TYPES = ['image/jpeg', 'image/png', 'image/webp', 'image/gif', 'image/avif', 'image/bmp'];

export interface Art {
  file: string;
  type: string;
}

export interface ArtSource extends Pick<HttpRequest, 'url' | 'credentials'> {
  /** Set for a URL that a crawl found and the user never chose. */
  publicOnly?: boolean;
  /** Told why a fetch failed. */
  onError?: (error: unknown) => void;
}

/** Covers on disk, each fetched when first needed. The least recently used are removed first. */
export class ArtCache {
  readonly #folder: string;
  readonly #http: HttpClient;
  readonly #maxBytes: number;
  readonly #pending = new Map<string, Promise<Art | null>>();
  readonly #failedAt = new Map<string, number>();

  constructor(folder: string, http: HttpClient, maxBytes = MAX_CACHE_BYTES) {
    this.#folder = folder;
    this.#http = http;
    this.#maxBytes = maxBytes;
  }

  /** Null if the image cannot be loaded, for any reason. */
  get(source: ArtSource): Promise<Art | null> {
    const key = sha256(source.url, 32);
    const pending =
      this.#pending.get(key) ?? this.#load(key, source).finally(() => this.#pending.delete(key));
    this.#pending.set(key, pending);
    return pending;
  }

  async #load(key: string, source: ArtSource): Promise<Art | null> {
    try {
      const cached = await this.#find(key);
      if (cached || Date.now() - (this.#failedAt.get(key) ?? 0) < FAILURE_MEMORY_MS) return cached;
      const fetched = await this.#fetch(key, source);
      if (fetched) return fetched;
    } catch (error) {
      // A missing cover is shown as such, and stops nothing.
      source.onError?.(error);
    }
    this.#failedAt.set(key, Date.now());
    return null;
  }

  #entry(key: string, type: string): Art {
    return { type, file: path.join(this.#folder, `${key}.${path.posix.basename(type)}`) };
  }

  async #find(key: string): Promise<Art | null> {
    for (const art of TYPES.map((type) => this.#entry(key, type))) {
      const now = new Date();
      if ((await ifPresent(utimes(art.file, now, now))) !== null) return art;
    }
    return null;
  }

  async #fetch(key: string, source: ArtSource): Promise<Art | null> {
    const signal = AbortSignal.timeout(FETCH_TIMEOUT_MS);
    const { body } = await (source.publicOnly ? this.#http.publicOnly : this.#http).fetch({
      ...source,
      maxBytes: MAX_IMAGE_BYTES,
      signal,
    });
    const { fileTypeFromBuffer } = await import('file-type');
    const type = (await fileTypeFromBuffer(body))?.mime.replace('apng', 'png') ?? '';
    if (!TYPES.includes(type)) return null;
    const art = this.#entry(key, type);
    const unfinished = path.join(this.#folder, `${randomUUID()}.tmp`);
    await makeFolder(this.#folder);
    await trimFolder(this.#folder, this.#maxBytes - body.length);
    await writeFile(unfinished, body, { flush: true });
    await renameFile(unfinished, art.file);
    return art;
  }
}
