import { formatDuration, plural } from '../format.ts';
import { collisionKey } from '../naming/safe-name.ts';
import type { Pack, PackOptions } from './pack.ts';
import { slotsOf, type Slots } from './slots.ts';
import { samplerSpec, type SamplerSpec } from './specs.ts';
import { plannedMarkers, playedSeconds } from './timing.ts';

/** A sound as it comes out, in frames at the device's rate. */
export interface Sound {
  id: string;
  name: string;
  slot: number;
  frames: number;
  markers: readonly number[];
}

/** One file of the export. */
export interface SlotFile {
  slot: number;
  path: string;
  name: string;
  frames: number;
  markers: number[];
  /** What it is made of, in order. There are several only where sounds are joined. */
  segments: { id: string; start: number; frames: number }[];
  part: { number: number; count: number } | null;
}

export interface Layout {
  placed: SlotFile[];
  /** The sounds that have no slot, in whole or part. */
  unplaced: { id: string; name: string; reason: string }[];
  warnings: string[];
}

/** Hands out free slots in order, and goes back to the gaps only when the end is reached. */
export class SlotAllocator {
  readonly #slots: Slots;
  readonly #taken: Set<number>;
  readonly #paths: Set<string>;
  #next = 0;

  constructor(slots: Slots, existing: readonly string[]) {
    this.#slots = slots;
    this.#taken = slots.takenBy(existing);
    // A slice file goes by the same stem as its audio.
    this.#paths = new Set(existing.map((path) => collisionKey(path.replace(/\.ot$/i, '.wav'))));
  }

  allocate(preferred: number, name: string): { slot: number; path: string } | null {
    const { count, pathOf } = this.#slots;
    const freeFrom = (start: number): number => {
      let slot = start;
      while (this.#taken.has(slot)) slot += 1;
      return slot;
    };
    const slot = [freeFrom(Math.max(preferred, this.#next)), freeFrom(0)].find(
      (each) => each < count,
    );
    if (slot === undefined) return null;
    this.#taken.add(slot);
    this.#next = Math.max(this.#next, slot + 1);
    for (let attempt = 0; ; attempt += 1) {
      const path = pathOf(slot, name, attempt);
      if (!this.#paths.has(collisionKey(path)))
        return (this.#paths.add(collisionKey(path)), { slot, path });
      if (path === pathOf(slot, name, attempt + 1)) return this.allocate(preferred, name);
    }
  }
}

/** `existing` are the files that are in the folder already. None of them is overwritten. */
export function layOut(
  spec: SamplerSpec,
  options: PackOptions,
  sounds: readonly Sound[],
  existing: readonly string[] = [],
): Layout {
  const slots = slotsOf(spec, options);
  const allocator = new SlotAllocator(slots, existing);
  const inOrder = sounds.toSorted((a, b) => a.slot - b.slot);
  const layout: Layout = { placed: [], unplaced: [], warnings: [] };
  const chains = options.join && inOrder.length > 0 ? [inOrder] : inOrder.map((sound) => [sound]);
  for (const chain of chains) {
    const { name, slot } = chain[0] as Sound;
    const files = split(spec, chain);
    if (files.length > 1)
      layout.warnings.push(
        `“${name}” is too long for one file on the ${spec.name}, and is split in ${files.length}.`,
      );
    files.forEach((file, at) => {
      const part = files.length > 1 ? { number: at + 1, count: files.length } : null;
      const place = allocator.allocate(slot, part ? `${name}_${part.number}` : name);
      if (place)
        layout.placed.push({
          ...place,
          ...file,
          name,
          part,
          markers: limitMarkers(spec, place.path, file.markers, layout.warnings),
        });
      const reason = `${part ? `part ${part.number} of ${part.count} ` : ''}does not fit: all ${slots.count} slots are taken`;
      for (const { id } of place ? [] : file.segments)
        layout.unplaced.push({
          id,
          name: chain.find((each) => each.id === id)?.name ?? name,
          reason,
        });
    });
  }
  layout.warnings.push(...deviceWarnings(spec, layout.placed));
  return layout;
}

/** Before an export, by the lengths that the sources' headers give. */
export function layOutPack({ device, options, samples }: Pack): Layout {
  const spec = samplerSpec(device);
  const { sampleRate } = spec.format;
  return layOut(
    spec,
    options,
    samples.map((sample) => {
      const frames = Math.round(playedSeconds(sample) * sampleRate);
      return { ...sample, frames, markers: plannedMarkers(sample, frames, sampleRate) };
    }),
  );
}

type File = Pick<SlotFile, 'frames' | 'markers' | 'segments'>;

/** Splits joined sounds into files. A sound that fits in one file is never cut, and keeps its marker. */
function split(
  { format, maxSeconds = Infinity, maxMarkers = Infinity }: SamplerSpec,
  chain: readonly Sound[],
): File[] {
  const limit = maxSeconds * format.sampleRate;
  const files: File[] = [];
  for (const { id, frames, markers } of chain) {
    for (let start = 0; start < frames;) {
      let file = files.at(-1);
      const needs = frames > limit ? 1 : frames;
      if (!file || file.frames + needs > limit || file.markers.length >= maxMarkers)
        files.push((file = { frames: 0, markers: [], segments: [] }));
      const length = Math.min(frames - start, limit - file.frames);
      const own = markers
        .filter((frame) => frame >= start && frame < start + length)
        .map((frame) => frame - start + file.frames);
      file.markers = [
        ...new Set([...file.markers, ...(file.frames > 0 ? [file.frames] : []), ...own]),
      ];
      file.segments.push({ id, start, frames: length });
      file.frames += length;
      start += length;
    }
  }
  return files;
}

function limitMarkers(
  spec: SamplerSpec,
  path: string,
  markers: number[],
  warnings: string[],
): number[] {
  const limit = spec.markers === 'none' ? 0 : (spec.maxMarkers ?? Infinity);
  const lost = plural(markers.length - limit, 'marker');
  if (markers.length > limit)
    warnings.push(
      `${path}: ${lost} left out, since the ${spec.name} takes ${limit === 0 ? 'none' : `${limit} a file`}.`,
    );
  return markers.slice(0, limit);
}

function deviceWarnings(
  { name, format, memorySeconds = Infinity, unverified, noCard }: SamplerSpec,
  placed: readonly SlotFile[],
): string[] {
  const seconds = placed.reduce((sum, { frames }) => sum + frames, 0) / format.sampleRate;
  return [
    seconds > memorySeconds &&
      `The ${name}'s memory holds about ${memorySeconds} s of audio at once, and these come to ${formatDuration(seconds)}.`,
    unverified && `The ${name}'s format is unverified: no manual confirms it.`,
    noCard !== undefined && `${name}: ${noCard}`,
  ].filter((warning) => warning !== false);
}
