import type { Layout } from '#shared/sampler/layout.ts';
import type { Pack, Sample } from '#shared/sampler/pack.ts';
import { playedSeconds } from '#shared/sampler/timing.ts';
import { slotsOf, type Slots } from '#shared/sampler/slots.ts';
import { samplerSpec } from '#shared/sampler/specs.ts';

const WIDE_COLUMNS = 8;
const VOICES = 4;
/** Of more banks or kits than this, only those in use are shown. */
const MAX_GROUPS = 16;

export interface Tile {
  sample: Sample;
  /** The slot of the sample's first part. */
  firstSlot: number;
  title: string;
  seconds: number;
  /** In the source's seconds. */
  from: number;
  to: number | null;
}

/** A pack's slots as they are shown. */
export interface Board extends Pick<Slots, 'count' | 'groupSize' | 'groupOf' | 'labelOf'> {
  tiles: ReadonlyMap<number, Tile>;
  /** Large groups are shown one at a time, and small ones side by side. */
  view: 'single' | 'tabs' | 'rows';
  columns: number;
}

/** Sounds that are joined share a file, so they are shown in their order instead. */
function joinedBoardOf({ samples }: Pack): Board {
  const tiles = new Map<number, Tile>();
  let firstSlot = -1;
  for (const sample of samples.toSorted((a, b) => a.slot - b.slot)) {
    const { slot, name: title, edit } = sample;
    const { from, to } = edit;
    firstSlot = Math.max(slot, firstSlot + 1);
    tiles.set(firstSlot, { sample, firstSlot, title, seconds: playedSeconds(sample), from, to });
  }
  return {
    count: Infinity,
    groupSize: Infinity,
    groupOf: () => '',
    labelOf: (slot) => String(slot + 1),
    tiles,
    view: 'single',
    columns: WIDE_COLUMNS,
  };
}

export function boardOf(pack: Pack, { placed }: Layout): Board {
  if (pack.options.join) return joinedBoardOf(pack);
  const spec = samplerSpec(pack.device);
  const slots = slotsOf(spec, pack.options);
  const samples = new Map(pack.samples.map((sample) => [sample.id, sample]));
  const firstSlots = new Map<string, number>();
  const tiles = new Map<number, Tile>();
  for (const { slot, name, part, frames, segments } of placed) {
    const [segment] = segments;
    const sample = segment && samples.get(segment.id);
    if (!sample) continue;
    const { edit } = sample;
    const sourceTime = (frame: number): number =>
      edit.from + (frame / spec.format.sampleRate) * edit.tempo;
    const firstSlot = firstSlots.get(sample.id) ?? slot;
    firstSlots.set(sample.id, firstSlot);
    tiles.set(slot, {
      sample,
      firstSlot,
      title: part ? `${part.number}/${part.count} ${name}` : name,
      seconds: frames / spec.format.sampleRate,
      from: sourceTime(segment.start),
      to: part ? sourceTime(segment.start + frames) : edit.to,
    });
  }
  if (slots.groupSize >= slots.count)
    return { ...slots, tiles, view: 'single', columns: WIDE_COLUMNS };
  if (slots.groupSize === VOICES) return { ...slots, tiles, view: 'rows', columns: WIDE_COLUMNS };
  const columns = spec.layout.kind === 'kits' ? VOICES : WIDE_COLUMNS;
  return { ...slots, tiles, view: 'tabs', columns };
}

const range = (start: number, length: number): number[] =>
  Array.from({ length }, (_, at) => start + at);

export function groupStart({ groupSize }: Board, slot: number): number {
  return groupSize === Infinity ? 0 : slot - (slot % groupSize);
}

/** The first slot of each bank or kit that is worth showing. */
export function shownGroups(board: Board, cursor: number): number[] {
  const { count, groupSize, tiles, view } = board;
  if (view === 'single') return [0];
  if (count / groupSize <= MAX_GROUPS)
    return range(0, count / groupSize).map((at) => at * groupSize);
  const used = [0, cursor, ...tiles.keys()].map((slot) => groupStart(board, slot));
  const withNext = used
    .flatMap((start) => [start, start + groupSize])
    .filter((start) => start < count);
  return [...new Set(withNext)].sort((a, b) => a - b);
}

/** A plain folder has no end, so it shows its rows up to the first free slot after the last used. */
export function slotsIn({ groupSize, tiles, columns }: Board, start: number): number[] {
  if (groupSize !== Infinity) return range(start, groupSize);
  const last = [...tiles.keys()].reduce((most, slot) => Math.max(most, slot), 0);
  return range(0, Math.ceil((last + 2) / columns) * columns);
}
