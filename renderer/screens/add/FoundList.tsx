import { Check } from 'lucide-react';
import type { ReactNode } from 'react';
import type { FoundShow } from '#shared/contract/discovery.ts';
import { plural } from '#shared/format.ts';
import { Byline } from '../../components/Byline.tsx';
import { Cover } from '../../components/Cover.tsx';
import { formatDate } from '../../text/dates.ts';

export function factsOf({ url, episodeCount, latestAt }: FoundShow): string {
  if (url === null) return 'No public feed';
  return [
    episodeCount !== null && plural(episodeCount, 'episode'),
    latestAt !== null && `latest ${formatDate(latestAt)}`,
  ]
    .filter(Boolean)
    .join(', ');
}

interface FoundListProps<Item> {
  label: string;
  shows: readonly Item[];
  /** A third line, which tells similar shows apart. */
  noteOf: (show: Item) => string;
  onPick: (show: Item) => void;
}

export function FoundList<Item extends FoundShow>({
  label,
  shows,
  noteOf,
  onPick,
}: FoundListProps<Item>): ReactNode {
  return (
    <ul className="found-list" aria-label={label}>
      {shows.map((show, index) => (
        <li key={index}>
          <button
            className="row found-show"
            disabled={show.url === null}
            onClick={() => onPick(show)}
          >
            <Cover art={show.art} title={show.title} size={48} />
            <span className="found-text">
              <strong className="truncate" dir="auto">
                {show.title}
              </strong>
              <Byline name={show.author ?? undefined}>{factsOf(show)}</Byline>
              <span className="muted small truncate">{noteOf(show)}</span>
            </span>
            {show.showId !== null && (
              <span className="tag">
                <Check aria-hidden />
                Subscribed
              </span>
            )}
          </button>
        </li>
      ))}
    </ul>
  );
}
