import { existsSync, mkdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import type * as fsPromises from 'node:fs/promises';
import path from 'node:path';

const LINUX_FAT = 0x4d44;
const LETTERS_PER_SLOT = 13;

export interface SlotRules {
  /** Windows' fastfat takes never-used slots first, and freed ones only once the folder is full. */
  neverUsedFirst?: boolean;
  /** macOS gives each new file and folder a `._` twin, which follows it when it moves or goes. */
  twins?: boolean;
  /** No real driver does this. It stands for one whose order cannot be set. */
  newestFirst?: boolean;
  slotsPerCluster: number;
}

/** A FAT directory: a row of slots, of which a long name takes several in a row. */
class Directory {
  /** Null is a freed slot. Slots beyond the end have never been used. */
  slots: (string | null)[] = ['.', '..'];

  add(name: string, rules: SlotRules) {
    const needed = /^[A-Z\d~_]{1,8}(\.[A-Z\d]{1,3})?$/.test(name)
      ? 1
      : 1 + Math.ceil(name.length / LETTERS_PER_SLOT);
    const entry = Array<string>(needed).fill(name);
    if (rules.newestFirst) return void this.slots.splice(2, 0, ...entry);
    const used = this.slots.length;
    const allocated = Math.ceil(used / rules.slotsPerCluster) * rules.slotsPerCluster;
    let at = 0;
    while (this.slots.slice(at, at + needed).some(Boolean)) at += 1;
    if (rules.neverUsedFirst && (used + needed <= allocated || at + needed > allocated)) at = used;
    this.slots.splice(at, needed, ...entry);
  }

  remove(name: string) {
    this.slots = this.slots.map((slot) => (slot === name ? null : slot));
  }

  get names() {
    return [...new Set(this.slots.slice(2))].filter((name) => name !== null);
  }
}

/** The directory order that a FAT driver would give the real files below `root`. */
export class SlotModel {
  readonly root: string;
  readonly #rules: SlotRules;
  readonly #directories = new Map<string, Directory>();
  /** Every name that has been given a slot. */
  readonly created: string[] = [];

  constructor(root: string, rules: SlotRules) {
    this.root = root;
    this.#rules = rules;
  }

  names(folder: string) {
    return this.directory(path.resolve(this.root, folder)).names;
  }

  directory(folder: string) {
    if (!this.#directories.has(folder)) this.#directories.set(folder, new Directory());
    return this.#directories.get(folder)!;
  }

  /** A file that another program puts there. */
  write(name: string, content: string) {
    const file = path.join(this.root, name);
    if (!existsSync(path.dirname(file))) {
      mkdirSync(path.dirname(file));
      this.added(path.dirname(file));
    }
    writeFileSync(file, content);
    this.added(file);
  }

  added(file: string) {
    this.#enter(file);
    if (!this.#rules.twins || existsSync(twinOf(file))) return;
    writeFileSync(twinOf(file), Buffer.alloc(4096));
    this.#enter(twinOf(file));
  }

  moved(from: string, to: string) {
    this.#enter(to);
    this.directory(path.dirname(from)).remove(path.basename(from));
    if (!existsSync(twinOf(from))) return;
    renameSync(twinOf(from), twinOf(to));
    this.moved(twinOf(from), twinOf(to));
  }

  removed(file: string) {
    this.#directories.delete(file);
    rmSync(twinOf(file), { force: true });
    for (const each of [file, twinOf(file)])
      this.directory(path.dirname(each)).remove(path.basename(each));
  }

  #enter(file: string) {
    const [directory, name] = [this.directory(path.dirname(file)), path.basename(file)];
    if (directory.names.includes(name)) return;
    directory.add(name, this.#rules);
    this.created.push(name);
  }
}

const twinOf = (file: string) => path.join(path.dirname(file), `._${path.basename(file)}`);

export const mounted: { model: SlotModel | null } = { model: null };

/** For `vi.mock('node:fs/promises')`: the real thing, listing the mounted model's folders in its order. */
export function withSlots(real: typeof fsPromises) {
  const modelOf = (file: string) =>
    mounted.model && String(file).startsWith(mounted.model.root) ? mounted.model : null;
  return {
    ...real,
    async open(file: string, flags: string) {
      const isNew = !existsSync(file);
      const handle = await real.open(file, flags);
      if (isNew) modelOf(file)?.added(file);
      return handle;
    },
    async mkdir(folder: string, options?: object) {
      const first = await real.mkdir(folder, options);
      modelOf(folder)?.added(folder);
      return first;
    },
    rename: (from: string, to: string) =>
      real.rename(from, to).then(() => modelOf(from)?.moved(from, to)),
    unlink: (file: string) => real.unlink(file).then(() => modelOf(file)?.removed(file)),
    rmdir: (folder: string) => real.rmdir(folder).then(() => modelOf(folder)?.removed(folder)),
    opendir: async (folder: string) =>
      modelOf(folder)
        ?.names(folder)
        .map((name) => ({ name })) ?? real.opendir(folder),
    statfs: async (folder: string) => ({
      ...(await real.statfs(folder)),
      ...(modelOf(folder) && { type: LINUX_FAT }),
    }),
  };
}
