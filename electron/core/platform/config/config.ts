import { readFileSync, statSync } from 'node:fs';
import path from 'node:path';
import { z } from 'zod';
import { settingsSchema } from '#shared/contract/settings.ts';
import { AppError } from '#shared/errors.ts';
import { describeIssues } from '#shared/validation.ts';
import type { EventBus } from '../events.ts';
import { toFailure } from '../failure.ts';
import type { Home } from '../home.ts';
import { decodeSettings } from '../text/code-pages.ts';
import { parseEditedJson } from '../text/json.ts';

type Stored = Record<string, unknown>;

/** The part of electron-store and conf that is used. */
export type OpenStore = (options: { cwd: string; deserialize: () => Stored }) => { store: Stored };

export const configSchema = settingsSchema.extend({
  // Checked one by one when used, so that a bad profile does not take the others down.
  device_profiles: z.array(z.unknown()).default([]),
  active_device_profile: z.string().nullable().default(null),
});

export type ConfigValues = z.infer<typeof configSchema>;

/** config.json. People edit it by hand, so a broken file is reported and never written over. */
export class Config {
  readonly file: string;
  readonly #home: Home;
  readonly #openStore: OpenStore;
  readonly #events: EventBus;
  #store: ReturnType<OpenStore> | undefined;
  #stamp: string | undefined;
  #values: ConfigValues | undefined;
  #problem: AppError | null = null;
  #unsaved: Partial<ConfigValues> = {};

  constructor(home: Home, openStore: OpenStore, events: EventBus) {
    this.file = path.join(home.folder, 'config.json');
    this.#home = home;
    this.#openStore = openStore;
    this.#events = events;
  }

  /** While the file is broken these are the last good values. If there never were any, it throws. */
  get values(): ConfigValues {
    this.reload();
    if (this.#problem && !this.#values) throw this.#problem;
    return { ...(this.#values ?? configSchema.parse({})), ...this.#unsaved };
  }

  get problem(): string | null {
    this.reload();
    return this.#problem?.message ?? null;
  }

  get downloadFolder(): string {
    const chosen = this.values.download_folder;
    return chosen === null ? this.#home.defaultDownloads : path.resolve(this.#home.folder, chosen);
  }

  /** Keys that Podferry does not know stay in the file. */
  save(changes: Partial<ConfigValues>): void {
    this.reload();
    if (this.#problem) throw this.#problem;
    const store = this.#open();
    store.store = { ...store.store, ...this.#unsaved, ...changes };
    this.#unsaved = {};
    this.#stamp = undefined;
    this.#events.changed('settings.changed');
  }

  /** Applies a change that could not be saved. The next successful save includes it. */
  keepForThisRun(changes: Partial<ConfigValues>): void {
    Object.assign(this.#unsaved, changes);
    this.#events.changed('settings.changed');
  }

  /** Reads the file again if it has changed. */
  reload(): void {
    const stats = statSync(this.file, { throwIfNoEntry: false });
    const stamp = stats ? `${stats.ino}:${stats.size}:${stats.mtimeMs}` : 'absent';
    if (stamp === this.#stamp) return;
    if (this.#stamp !== undefined) this.#events.changed('settings.changed');
    this.#stamp = stamp;
    try {
      this.#values = configSchema.parse(stats ? this.#open().store : {});
      this.#problem = null;
    } catch (error) {
      const message =
        error instanceof z.ZodError
          ? `${this.file} has a wrong value. ${describeIssues(error)}`
          : toFailure(error).message;
      this.#problem = new AppError('invalid-config', message);
    }
  }

  #open(): ReturnType<OpenStore> {
    this.#store ??= this.#openStore({ cwd: this.#home.folder, deserialize: () => this.#parse() });
    return this.#store;
  }

  /** Reads the bytes itself: the store would take a UTF-16 file for UTF-8. */
  #parse(): Stored {
    const { text } = decodeSettings(readFileSync(this.file), {
      subject: this.file,
      code: 'invalid-config',
    });
    if (text.trim() === '') return {};
    const stored = z.looseObject({}).safeParse(parseEditedJson(text, this.file, 'invalid-config'));
    if (stored.success) return stored.data;
    throw new AppError('invalid-config', `${this.file} must hold one JSON object.`);
  }
}
