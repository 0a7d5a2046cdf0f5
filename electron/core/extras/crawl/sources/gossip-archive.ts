import { FatalError } from '../model.ts';
import type { CrawlState } from '../state.ts';
import { openExternalDb } from './external-db.ts';

const PAGE = 500;
const CURSOR = 'gossip';

/**
 * The last second that was read, with its messages. A single hash would not do: a message that
 * arrives later in that second may sort before it.
 */
interface Position {
  at: number;
  hashes: string[];
}

interface Message {
  hash: string;
  at: number;
  payload: string | null;
}

/** Reads a gossip listener's archive, starting at the stored cursor. */
export class Archive {
  readonly #file: string;
  readonly #state: CrawlState;

  /** `since`, in Unix seconds, is where to begin when there is no cursor. */
  constructor(file: string, state: CrawlState, { since = 0, reset = false }) {
    this.#file = file;
    this.#state = state;
    if (!reset && this.#position) return;
    const inherited = Number(state.inheritedCursor('gossip_progress', 'archive_cursor_created_at'));
    if (!reset && inherited > 0) this.#position = { at: inherited, hashes: [] };
    else this.#position = this.#positionBefore(since);
  }

  /** Passes the next page to `take` and advances the cursor, in one transaction. Returns the page's size. */
  readPage(take: (payloads: string[]) => void): number {
    const from = this.#position ?? { at: 0, hashes: [] };
    const messages = this.#query<Message>(
      `SELECT hash, created_at AS at, CAST(payload AS TEXT) AS payload FROM messages
       WHERE created_at >= ? AND hash NOT IN (SELECT value FROM json_each(?))
       ORDER BY created_at, hash LIMIT ${PAGE}`,
      ...[from.at, JSON.stringify(from.hashes)],
    );
    const at = messages.at(-1)?.at;
    if (at === undefined) return 0;
    this.#checkNoGap(from.at);
    const hashes = messages.filter((each) => each.at === at).map(({ hash }) => hash);
    this.#state.db.transaction(() => {
      take(messages.map(({ payload }) => payload ?? ''));
      this.#position = { at, hashes: at === from.at ? [...from.hashes, ...hashes] : hashes };
    });
    return messages.length;
  }

  get #position(): Position | undefined {
    const stored = this.#state.cursor(CURSOR);
    return stored === undefined ? undefined : (JSON.parse(stored) as Position);
  }

  set #position(position: Position | undefined) {
    this.#state.setCursor(CURSOR, JSON.stringify(position));
  }

  /** Points at a real message if there is one, so that a later gap can be detected. */
  #positionBefore(since: number): Position {
    const messages = this.#query<Message>(
      `SELECT hash, created_at AS at FROM messages
       WHERE created_at = (SELECT max(created_at) FROM messages WHERE created_at < ?)`,
      since,
    );
    return { at: messages[0]?.at ?? 0, hashes: messages.map(({ hash }) => hash) };
  }

  #checkNoGap(cursorAt: number): void {
    const [oldest] = this.#query<{ at: number }>('SELECT min(created_at) AS at FROM messages');
    if (cursorAt === 0 || !oldest || oldest.at <= cursorAt) return;
    const time = (seconds: number): string => new Date(seconds * 1000).toISOString();
    throw new FatalError(
      'integrity',
      `There is a gap between the cursor and the archive: the crawl stopped at ${time(cursorAt)}, ` +
        `and ${this.#file} now begins at ${time(oldest.at)}. Pings in between are lost. ` +
        'Restore the archive, or run once with --reset to go on without them.',
    );
  }

  /** Opens the file for every query, because the listener may replace it. */
  #query<Row>(sql: string, ...parameters: unknown[]): Row[] {
    const { db } = openExternalDb(this.#file, {
      what: "a gossip listener's archive",
      table: 'messages',
      columns: ['hash', 'payload', 'created_at'],
    });
    try {
      return db.prepare(sql).all(...parameters) as Row[];
    } finally {
      db.close();
    }
  }
}
