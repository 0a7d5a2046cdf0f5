import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { z } from 'zod';
import { AppError } from '#shared/errors.ts';
import { systemCode } from '../failure.ts';
import { makeFolderSync } from '../files/make-folder.ts';
import { renameFileSync } from '../files/rename.ts';

/** The system's keychain. `encrypt` gives null if there is none to be had. */
export interface Cipher {
  encrypt: (text: string) => Promise<Buffer | null>;
  decrypt: (bytes: Buffer) => Promise<string>;
}

const fileSchema = z.record(
  z.string(),
  z.union([z.object({ plain: z.string() }), z.object({ encrypted: z.string() })]),
);
type Stored = z.infer<typeof fileSchema>;

/** Passwords and keys, apart from the library and the settings, so that no backup or export has them. */
export class Secrets {
  readonly #file: string;
  readonly #cipher: Cipher | undefined;

  constructor(homeFolder: string, cipher: Cipher | undefined) {
    this.#file = path.join(homeFolder, 'secrets.json');
    this.#cipher = cipher;
  }

  has(name: string): boolean {
    return Object.hasOwn(this.#read(), name);
  }

  async get(name: string): Promise<string | null> {
    const secret = this.has(name) ? this.#read()[name] : undefined;
    if (secret === undefined) return null;
    if ('plain' in secret) return secret.plain;
    const text = await this.#cipher
      ?.decrypt(Buffer.from(secret.encrypted, 'base64'))
      .catch(() => null);
    if (typeof text === 'string') return text;
    const problem =
      "Its password is locked in the system's keychain, which only the desktop app can open.";
    throw new AppError('unsupported', `${problem} Enter it again here to use it everywhere.`);
  }

  /** Null removes it. */
  async set(name: string, text: string | null): Promise<void> {
    const encrypted = text === null ? null : await this.#cipher?.encrypt(text);
    const others = Object.entries(this.#read()).filter(([key]) => key !== name);
    const secret = encrypted ? { encrypted: encrypted.toString('base64') } : { plain: text };
    const stored = Object.fromEntries<unknown>(
      text === null ? others : [...others, [name, secret]],
    );
    const unfinished = `${this.#file}.${process.pid}.tmp`;
    makeFolderSync(path.dirname(this.#file));
    writeFileSync(unfinished, JSON.stringify(stored, null, 2), { mode: 0o600, flush: true });
    renameFileSync(unfinished, this.#file);
  }

  #read(): Stored {
    try {
      return fileSchema.parse(JSON.parse(readFileSync(this.#file, 'utf8')));
    } catch (error) {
      if (systemCode(error) === 'ENOENT') return {};
      if (systemCode(error) !== undefined) throw error;
      // The parser's own message would quote the file.
      throw new AppError(
        'invalid-config',
        `${this.#file} is damaged. Remove it, and enter the passwords again.`,
      );
    }
  }
}
