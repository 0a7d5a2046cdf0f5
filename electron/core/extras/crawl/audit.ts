import {
  closeSync,
  existsSync,
  fstatSync,
  fsyncSync,
  openSync,
  readSync,
  truncateSync,
  writeFileSync,
} from 'node:fs';
import Sqlite from 'better-sqlite3';
import { AppError } from '#shared/errors.ts';
import { tryLock, type Lock } from '../../platform/db/lock.ts';
import { tryJson } from '../../platform/text/json.ts';
import { textOf } from './destinations/feed-summary.ts';
import type { Content, Target } from './model.ts';
import { linesOf, readRow } from './sources/ndjson-rows.ts';

const ROW_START = '{"source_db":';

/** An NDJSON copy of every delivered feed, each content once, for `crawl ndjson` to replay. */
export class Audit {
  readonly #lock: Lock;
  /** In a temporary file, because millions of keys would not stay small in memory. */
  readonly #keys = new Sqlite('').exec('CREATE TABLE keys (key TEXT PRIMARY KEY); BEGIN');
  readonly #find = this.#keys.prepare('SELECT 1 FROM keys WHERE key = ?');
  readonly #insert = this.#keys.prepare('INSERT OR IGNORE INTO keys VALUES (?)');
  #output: number | undefined;

  private constructor(lock: Lock) {
    this.#lock = lock;
  }

  static async open(file: string, replace: boolean, signal: AbortSignal): Promise<Audit> {
    const lock = tryLock(`${file}.audit-lock`);
    if (!lock) throw new AppError('busy', `Another crawl is writing to ${file}.`);
    const audit = new Audit(lock);
    try {
      const unended = replace || !existsSync(file) ? '' : await audit.#readKeys(file, signal);
      const output = (audit.#output = openSync(file, replace ? 'w' : 'a'));
      if (unended === '') return audit;
      if (isPartialRow(unended)) truncateSync(file, endOfLastLine(file));
      else writeFileSync(output, '\n');
      return audit;
    } catch (error) {
      audit.close();
      throw error;
    }
  }

  has(target: Target, hash: string): boolean {
    return this.#find.get(keyOf(target, hash)) !== undefined;
  }

  add(target: Target, { document, hash, finalUrl, status }: Content): void {
    if (this.#output === undefined || this.has(target, hash)) return;
    const row = {
      source_db: { feed_guid: target.guid ?? '', feed_url: target.url, title: target.title ?? '' },
      fetched_at: Math.floor(Date.now() / 1000),
      fetch: { final_url: finalUrl, http_status: status, content_sha256: hash, error: null },
      raw_xml: textOf(document),
      parsed_feed: null,
      podcast_namespace: null,
      parse_error: null,
    };
    writeFileSync(this.#output, `${JSON.stringify(row)}\n`);
    this.#insert.run(keyOf(target, hash));
  }

  /** Call this before saving the cursor, so that the cursor is never ahead of the file. */
  flush(): void {
    if (this.#output !== undefined && fstatSync(this.#output).isFile()) fsyncSync(this.#output);
  }

  close(): void {
    if (this.#output !== undefined) closeSync(this.#output);
    this.#keys.close();
    this.#lock.release();
  }

  /** Returns the last line if it has no line end. */
  async #readKeys(file: string, signal: AbortSignal): Promise<string> {
    for await (const { text, isEnded } of linesOf(file)) {
      signal.throwIfAborted();
      const row = rowIn(text);
      if (row?.cached) this.#insert.run(keyOf(row, row.cached.hash));
      if (!isEnded) return text;
    }
    return '';
  }
}

const keyOf = ({ guid, url }: Target, hash: string): string => `${hash} ${guid || url}`;

function rowIn(line: string): Target | null {
  try {
    return readRow(line);
  } catch {
    return null;
  }
}

/** Whether the line is a row that a crash cut short. Other text is not ours, and is kept. */
function isPartialRow(line: string): boolean {
  return ROW_START.startsWith(line.slice(0, ROW_START.length)) && tryJson(line) === undefined;
}

/** Searches the file's bytes, because the crash may have split a character. */
function endOfLastLine(file: string): number {
  const input = openSync(file, 'r');
  try {
    const block = Buffer.alloc(65_536);
    for (let end = fstatSync(input).size; end > 0; end -= block.length) {
      const start = Math.max(end - block.length, 0);
      const read = block.subarray(0, readSync(input, block, 0, end - start, start));
      const at = Math.max(read.lastIndexOf('\n'), read.lastIndexOf('\r'));
      if (at >= 0) return start + at + 1;
    }
    return 0;
  } finally {
    closeSync(input);
  }
}
