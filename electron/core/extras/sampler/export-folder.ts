import { mkdtemp, readdir, readFile, rm, writeFile } from 'node:fs/promises';
import path from 'node:path';
import { AppError } from '#shared/errors.ts';
import type { Credit } from '#shared/sampler/pack.ts';
import { radioSettingsText, type RadioValues } from '#shared/sampler/radio-settings.ts';
import type { SamplerSpec } from '#shared/sampler/specs.ts';
import { sliceFileOf } from '../../formats/wav/slice-file.ts';
import type { Lock } from '../../platform/db/lock.ts';
import { ifPresent } from '../../platform/failure.ts';
import { flushFolder } from '../../platform/files/flush.ts';
import { makeFolder } from '../../platform/files/make-folder.ts';
import { lockPlace } from '../../storage/device-lock.ts';
import { DeviceDisk, parentOf } from '../../storage/folder/folder-storage.ts';
import { isEmptyFile } from '../../sync/model.ts';
import { scanDevice } from '../../sync/scan.ts';
import {
  holdsPlaceholder,
  isPlaceholderPath,
  PLACEHOLDER_NAME,
  placeholderAudio,
  SETTINGS_FILE,
} from './radio.ts';

const STAGING_PREFIX = '.podferry-export-';
const CREDITS_FILE = 'CREDITS.txt';

/** The folder that an export goes into. Files wait in a hidden folder of it, and replace only empty ones. */
export class ExportFolder {
  /** Without empty files and our placeholders, which give way. */
  readonly existing: string[] = [];
  readonly #placeholders: string[] = [];
  readonly #disk: DeviceDisk;
  readonly #staging: string;
  readonly #lock: Lock;

  private constructor(disk: DeviceDisk, staging: string, lock: Lock) {
    this.#disk = disk;
    this.#staging = staging;
    this.#lock = lock;
  }

  static async open(out: string): Promise<ExportFolder> {
    const disk = await DeviceDisk.open(out);
    const lock = lockPlace(out);
    if (!lock) throw new AppError('busy', `${out} is being written to. Wait for that to end.`);
    try {
      const names = await readdir(out);
      for (const name of names.filter((each) => each.startsWith(STAGING_PREFIX)))
        await rm(path.join(out, name), { recursive: true });
      const { files } = await scanDevice(
        disk,
        names.filter((name) => /^(\d+|[a-z]\d+|audio|samples)$/i.test(name)),
      );
      const folder = new ExportFolder(
        disk,
        path.basename(await mkdtemp(path.join(out, STAGING_PREFIX))),
        lock,
      );
      for (const { path: file } of files.filter((each) => !isEmptyFile(each))) {
        const givesWay = isPlaceholderPath(file) && (await holdsPlaceholder(disk.absolute(file)));
        (givesWay ? folder.#placeholders : folder.existing).push(file);
      }
      return folder;
    } catch (error) {
      lock.release();
      throw error;
    }
  }

  stagingFor(file: string): string {
    return this.#disk.absolute(this.#staged(file));
  }

  async admit(file: string): Promise<void> {
    const companion = sliceFileOf(file);
    if (companion !== file && (await this.#disk.stat(this.#staged(companion))))
      await this.#moveIn(companion);
    await this.#moveIn(file);
    this.existing.push(file);
  }

  /** Makes every bank and the settings. Returns warnings. */
  async completeRadioCard(
    { layout }: SamplerSpec,
    settings: RadioValues,
    placeholders: boolean,
  ): Promise<string[]> {
    const filled = new Set(
      this.existing.filter((file) => /\/[^._][^/]*\.(raw|wav)$/i.test(file)).map(parentOf),
    );
    for (const file of this.#placeholders.filter((each) => filled.has(parentOf(each))))
      await this.#disk.remove(file);
    for (let bank = 0; layout.kind === 'banks' && bank < layout.banks; bank += 1) {
      await makeFolder(this.#disk.absolute(String(bank)));
      if (placeholders && !filled.has(String(bank)))
        await this.#add(`${bank}/${PLACEHOLDER_NAME}`, placeholderAudio());
    }
    const text = radioSettingsText(settings);
    await this.#add(SETTINGS_FILE, text);
    const isAsAsked =
      (await ifPresent(readFile(this.#disk.absolute(SETTINGS_FILE), 'utf8'))) === text;
    return isAsAsked ? [] : [`${SETTINGS_FILE} was there already, and is left as it is.`];
  }

  async addCredits(credited: readonly { path: string; credit: Credit }[]): Promise<void> {
    const paragraphs = Array.from(
      Map.groupBy(credited, ({ credit }) => JSON.stringify(credit)).values(),
      (group) => {
        const { title, author, license, url } = group[0]?.credit as Credit;
        const lines = [
          [...new Set(group.map((each) => each.path))].join(', '),
          author === null ? title : `${title}, by ${author}`,
          url,
          license && `Licence: ${license}`,
        ];
        return `${lines.filter(Boolean).join('\n')}\n\n`;
      },
    );
    if (paragraphs.length > 0) await this.#disk.append(CREDITS_FILE, paragraphs.join(''));
  }

  /** Afterwards everything is on the medium. */
  async close(): Promise<void> {
    try {
      await this.#disk.commit();
      // A worker that was cancelled may still be letting go of its file.
      await rm(this.#disk.absolute(this.#staging), { recursive: true, force: true, maxRetries: 5 });
      await flushFolder(this.#disk.root);
    } finally {
      this.#lock.release();
    }
  }

  #staged(file: string): string {
    return `${this.#staging}/${file.replaceAll('/', '-')}`;
  }

  async #add(file: string, content: string | Buffer): Promise<void> {
    const found = await this.#disk.stat(file);
    if (found && !(found.isFile() && found.size === 0)) return;
    await writeFile(this.stagingFor(file), content, { flush: true });
    await this.#moveIn(file);
  }

  async #moveIn(file: string): Promise<void> {
    const found = await this.#disk.stat(file);
    const isEmpty = found?.isFile() && found.size === 0;
    await this.#disk.move(this.#staged(file), file, isEmpty ? 'replace' : 'refuse');
  }
}
