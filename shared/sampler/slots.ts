import { foldToAscii, transliterate } from '../naming/ascii.ts';
import { safeName } from '../naming/safe-name.ts';
import type { PackOptions } from './pack.ts';
import type { SamplerSpec } from './specs.ts';

/** Short and plain, since displays are small and some firmware refuses accents. */
const NAME_BYTES = 48;
const VOICES = 4;
const KITS_A_LETTER = 100;

/** A device's places for sounds, numbered from 0. */
export interface Slots {
  count: number;
  /** Slots in each bank or kit. */
  groupSize: number;
  /** The bank's or kit's folder; empty where there are none. */
  groupOf: (slot: number) => string;
  labelOf: (slot: number) => string;
  /** Where the file goes. Further attempts give other names, where names are free. */
  pathOf: (slot: number, name: string, attempt: number) => string;
  /** The slots that these files, given from the card's root, occupy. */
  takenBy: (paths: readonly string[]) => Set<number>;
}

function fileName(prefix: string, name: string, attempt: number): string {
  const plain = foldToAscii(transliterate(name)).replace(/^[\s._]+/, '') || 'sample';
  // A number that tells parts or layers apart must outlast the shortening.
  const [, stem = plain, number = ''] = /^(.+)(_\d+)$/.exec(plain) ?? [];
  return safeName(
    prefix + stem,
    `${number}${attempt > 0 ? `-${attempt + 1}` : ''}.wav`,
    NAME_BYTES,
  );
}

function banks(
  { format }: SamplerSpec,
  layout: { banks: number; slots: number; first: number },
  { padNames }: PackOptions,
): Slots {
  const { slots, first } = layout;
  const groupOf = (slot: number): string => String(Math.floor(slot / slots) + first);
  const labelOf = (slot: number): string => String((slot % slots) + first);
  return {
    count: layout.banks * slots,
    groupSize: slots,
    groupOf,
    labelOf,
    pathOf: (slot) =>
      `${groupOf(slot)}/${labelOf(slot).padStart(padNames && slots > 10 ? 2 : 0, '0')}.${format.container}`,
    takenBy(paths) {
      const taken = new Set<number>();
      const files = paths.flatMap((path) => {
        const [, bank, name = ''] = /^(\d+)\/([^/._][^/]*)\.(?:raw|wav)$/i.exec(path) ?? [];
        const number = /^\d+$/.test(name) ? Number(name) - first : -1;
        return bank === undefined
          ? []
          : { start: (Number(bank) - first) * slots, number: number < slots ? number : -1 };
      });
      for (const { start, number } of files) if (number >= 0) taken.add(start + number);
      // A file of any other name still counts towards its bank's limit.
      for (const { start } of files.filter(({ number }) => number < 0)) {
        const free = Array.from({ length: slots }, (_, at) => start + at).findLast(
          (slot) => !taken.has(slot),
        );
        if (free !== undefined) taken.add(free);
      }
      return taken;
    },
  };
}

function reels({ names }: { names: string }): Slots {
  return {
    count: names.length,
    groupSize: names.length,
    groupOf: () => '',
    labelOf: (slot) => `mg${names.charAt(slot)}`,
    pathOf: (slot) => `mg${names.charAt(slot)}.wav`,
    takenBy: (paths) =>
      new Set(
        paths
          .map((path) => names.indexOf(/^mg(\w)\.wav$/.exec(path.toLowerCase())?.[1] ?? '?'))
          .filter((slot) => slot >= 0),
      ),
  };
}

function kits({ layers }: PackOptions): Slots {
  const groupSize = VOICES * layers;
  const voiceOf = (slot: number): number => (slot % VOICES) + 1;
  const layerOf = (slot: number): number => Math.floor((slot % groupSize) / VOICES) + 1;
  const groupOf = (slot: number): string => {
    const kit = Math.floor(slot / groupSize);
    return String.fromCharCode(65 + Math.floor(kit / KITS_A_LETTER)) + String(kit % KITS_A_LETTER);
  };
  return {
    count: 26 * KITS_A_LETTER * groupSize,
    groupSize,
    groupOf,
    labelOf: (slot) => (layers > 1 ? `${voiceOf(slot)}.${layerOf(slot)}` : String(voiceOf(slot))),
    pathOf(slot, name, attempt) {
      const layer = layers > 1 ? `${String(layerOf(slot)).padStart(2, '0')}_` : '';
      return `${groupOf(slot)}/${fileName(`${voiceOf(slot)}_${layer}`, name, attempt)}`;
    },
    takenBy(paths) {
      const taken = new Set<number>();
      for (const path of paths) {
        const [, letter, number, voice] =
          /^([A-Z])(\d\d?)\/([1-4])[^/]*\.WAV$/.exec(path.toUpperCase()) ?? [];
        if (letter === undefined) continue;
        const start =
          ((letter.charCodeAt(0) - 65) * KITS_A_LETTER + Number(number)) * groupSize +
          Number(voice) -
          1;
        const free = Array.from({ length: layers }, (_, layer) => start + layer * VOICES).find(
          (slot) => !taken.has(slot),
        );
        if (free !== undefined) taken.add(free);
      }
      return taken;
    },
  };
}

function folder(layout: { folder: string }): Slots {
  return {
    count: Infinity,
    groupSize: Infinity,
    groupOf: () => '',
    labelOf: (slot) => String(slot + 1),
    pathOf: (_slot, name, attempt) =>
      [layout.folder, fileName('', name, attempt)].filter(Boolean).join('/'),
    takenBy: () => new Set(),
  };
}

export function slotsOf(spec: SamplerSpec, options: PackOptions): Slots {
  const { layout } = spec;
  switch (layout.kind) {
    case 'banks':
      return banks(spec, layout, options);
    case 'reels':
      return reels(layout);
    case 'kits':
      return kits(options);
    case 'folder':
      return folder(layout);
  }
}
