import type { Readable } from 'node:stream';

/** One folder, here or on a server. Names are plain, and have no slash. */
export interface Remote {
  /** Null if there is no such file. */
  sizeOf: (name: string) => Promise<number | null>;
  /** For small files. */
  read: (name: string) => Promise<Buffer>;
  write: (name: string, content: Readable) => Promise<void>;
  /** Replaces a file of the new name. */
  rename: (from: string, to: string) => Promise<void>;
  remove: (name: string) => Promise<void>;
  /** Also ends whatever is under way. */
  close: () => Promise<void>;
}
