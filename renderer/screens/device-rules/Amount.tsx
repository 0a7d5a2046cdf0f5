import type { ReactNode } from 'react';
import type { RulesAmount, RulesPreview } from '#shared/contract/devices.ts';
import { formatBytes, formatDuration, plural } from '#shared/format.ts';
import type { Query } from '../../api/use-query.ts';

export function describeAmount({ episodes, seconds }: RulesAmount): string {
  return `${plural(episodes, 'episode')} · ${formatDuration(seconds)}`;
}

interface AmountProps {
  preview: Query<RulesPreview>;
  /** The most that the device could hold, where that is known. */
  roomBytes: number | null;
  /** Why there is nothing to count. */
  problem: string | null;
}

function linesOf({ preview: { data, error }, roomBytes, problem }: AmountProps): string[] {
  if (problem !== null) return [problem];
  if (error !== null) return ['The amount could not be worked out.', error];
  if (!data) return ['Counting…'];
  if (data.episodes === 0) return ['No episodes yet', 'No unplayed episode fits these choices.'];
  const { toDownload, bytes, byShow } = data;
  const notes = [
    `From ${plural(Object.keys(byShow).length, 'show')}`,
    toDownload.episodes === 0
      ? 'nothing to download'
      : `${toDownload.episodes.toLocaleString('en')} to download (${formatBytes(toDownload.bytes)})`,
    roomBytes !== null && bytes > roomBytes && `only ${formatBytes(roomBytes)} fit`,
  ];
  return [`${describeAmount(data)} · ${formatBytes(bytes)}`, notes.filter(Boolean).join(' · ')];
}

/** The hours and size that rules come to. */
export function Amount(props: AmountProps): ReactNode {
  const [total, notes] = linesOf(props);
  return (
    <p className="grow rules-amount" role="status" aria-label="Amount">
      <strong>{total}</strong> <span className="muted small">{notes}</span>
    </p>
  );
}
