import type { Credit } from '#shared/sampler/pack.ts';
import { radioSettingsText, type RadioValues } from '#shared/sampler/radio-settings.ts';
import type { SamplerSpec } from '#shared/sampler/specs.ts';
import { sliceFileOf } from '../../formats/wav/slice-file.ts';
import type { DeviceStorage, FileContent } from '../../storage/device-storage.ts';
import { parentOf } from '../../storage/paths.ts';
import { isEmptyFile } from '../../sync/model.ts';
import { scanDevice } from '../../sync/scan.ts';
import { isPlaceholder, PLACEHOLDER_NAME, placeholderAudio, SETTINGS_FILE } from './radio.ts';

const STAGING_FOLDER = '.podferry-export-files';
/** Earlier versions gave the folder a random ending. */
const ANY_STAGING_FOLDER = /^\.podferry-export-/;
const CREDITS_FILE = 'CREDITS.txt';

/** The folder that an export goes into. Files wait in a hidden folder of it, and replace only empty ones. */
export class ExportFolder {
  /** Without empty files and our placeholders, which give way. */
  readonly existing: string[] = [];
  readonly #placeholders: string[] = [];
  readonly #staged = new Map<string, string>();
  readonly #storage: DeviceStorage;

  private constructor(storage: DeviceStorage) {
    this.#storage = storage;
  }

  /** When this returns, everything is on the medium. */
  static async use<Value>(
    storage: DeviceStorage,
    work: (folder: ExportFolder) => Promise<Value>,
  ): Promise<Value> {
    const folder = new ExportFolder(storage);
    await folder.#removeStaging();
    const banks = (await storage.list('')).filter((name) =>
      /^(\d+|[a-z]\d+|audio|samples)$/i.test(name),
    );
    for (const { path } of (await scanDevice(storage, banks)).files.filter(
      (file) => !isEmptyFile(file),
    ))
      ((await isPlaceholder(storage, path)) ? folder.#placeholders : folder.existing).push(path);
    await storage.makeFolder(STAGING_FOLDER);
    try {
      return await work(folder);
    } finally {
      await folder.#removeStaging();
      await storage.commit();
    }
  }

  /** Writes a file to the disk, where it stays out of sight until it is admitted. */
  async stage(file: string, content: FileContent): Promise<void> {
    const staged = `${STAGING_FOLDER}/${file.replaceAll('/', '-')}`;
    await this.#storage.create(staged, content);
    this.#staged.set(file, staged);
  }

  async admit(file: string): Promise<void> {
    for (const each of new Set([sliceFileOf(file), file])) {
      const staged = this.#staged.get(each);
      if (staged === undefined) continue;
      await this.#storage.move(
        staged,
        each,
        isEmptyFile(await this.#storage.stat(each)) ? 'replace' : 'refuse',
      );
    }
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
      await this.#storage.remove(file);
    for (let bank = 0; layout.kind === 'banks' && bank < layout.banks; bank += 1) {
      await this.#storage.makeFolder(String(bank));
      if (placeholders && !filled.has(String(bank)))
        await this.#add(`${bank}/${PLACEHOLDER_NAME}`, placeholderAudio());
    }
    const text = Buffer.from(radioSettingsText(settings));
    await this.#add(SETTINGS_FILE, text);
    const isAsAsked = (await this.#storage.read(SETTINGS_FILE, text.length))?.equals(text);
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
    if (paragraphs.length > 0) await this.#storage.append(CREDITS_FILE, paragraphs.join(''));
  }

  async #removeStaging(): Promise<void> {
    const folders = (await this.#storage.list('')).filter((name) => ANY_STAGING_FOLDER.test(name));
    for (const folder of folders) {
      for (const name of await this.#storage.list(folder))
        await this.#storage.remove(`${folder}/${name}`);
      await this.#storage.removeFolderIfEmpty(folder);
    }
  }

  async #add(file: string, content: Buffer): Promise<void> {
    const found = await this.#storage.stat(file);
    if (found && !isEmptyFile(found)) return;
    await this.stage(file, content);
    await this.admit(file);
  }
}
