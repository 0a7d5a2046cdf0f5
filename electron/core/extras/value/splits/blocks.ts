import type { Stretch } from '#shared/contract/extras/value.ts';
import type { ItemTags } from '#shared/feed/podcast-tags.ts';

export type Block = NonNullable<ItemTags['values']>[number];
export type Recipient = NonNullable<Block['recipients']>[number];
export type TimeSplit = NonNullable<Block['timeSplits']>[number];
export type RemoteItem = NonNullable<TimeSplit['remoteItem']>;
export type HasValueBlocks = { podcast: Pick<ItemTags, 'values'> };

/** An item's blocks replace its show's. Of several, one that needs no keysend may be preferred. */
export function blockOf(
  channel: HasValueBlocks,
  item?: HasValueBlocks,
  canKeysend = true,
): Block | undefined {
  const blocks = (item?.podcast.values ?? channel.podcast.values ?? []).filter(
    ({ type = 'lightning', recipients, timeSplits }) =>
      type === 'lightning' && (recipients ?? timeSplits) !== undefined,
  );
  const withoutNodes = blocks.find(({ recipients }) =>
    recipients?.every(({ type }) => type === 'lnaddress'),
  );
  return (canKeysend ? undefined : withoutNodes) ?? blocks[0];
}

const toMs = (seconds: number): number => Math.round(seconds * 1000);

function windowsOf(block: Block): { start: number; end: number; index: number }[] {
  return (block.timeSplits ?? []).flatMap(({ startTime, duration }, index) =>
    startTime === undefined || duration === undefined
      ? []
      : { start: toMs(startTime), end: toMs(startTime) + toMs(duration), index },
  );
}

/** The index of the active time split, or -1. If two overlap, the later start wins. */
export function timeSplitAt(block: Block, seconds: number): number {
  const at = toMs(seconds);
  const open = windowsOf(block).filter(({ start, end }) => start <= at && at < end);
  return open.sort((a, b) => a.start - b.start).at(-1)?.index ?? -1;
}

export interface Segment {
  timeSplit: number;
  /** Where it starts. */
  seconds: number;
  ms: number;
}

/** Cuts a stretch where time splits start and end. Stretches that join lose no millisecond. */
export function segmentsOf(block: Block, stretch: Stretch): Segment[] {
  const [from, to] = [toMs(stretch.from), toMs(stretch.to)];
  const edges = windowsOf(block).flatMap(({ start, end }) => [start, end]);
  const starts = [...new Set([from, ...edges])]
    .filter((edge) => edge >= from && edge < to)
    .sort((a, b) => a - b);
  return starts.map((start, at) => ({
    timeSplit: timeSplitAt(block, start / 1000),
    seconds: start / 1000,
    ms: (starts[at + 1] ?? to) - start,
  }));
}
