import { ExternalLinkIcon, Play } from 'lucide-react';
import type { ReactNode } from 'react';
import type { EpisodeChapters } from '#shared/contract/library.ts';
import type { ChapterWithArt } from '#shared/contract/listening.ts';
import { formatDuration } from '#shared/format.ts';
import { Cover } from '../../components/Cover.tsx';
import { ExternalLink } from '../../components/Notes.tsx';
import { clock } from '../../text/time.ts';
import { playEpisode } from '../player.ts';
import { useCurrentIndex } from '../store.ts';

export function Chapters({
  episodeId,
  chapters,
}: {
  episodeId: string;
  chapters: ChapterWithArt[];
}): ReactNode {
  const current = useCurrentIndex(episodeId, chapters);
  return (
    <ul className="chapters" aria-label="Chapters">
      {chapters.map(({ startSeconds: from, title, art, url }, at) => (
        <li key={at} className="row">
          <button
            type="button"
            className="moment"
            aria-current={at === current || undefined}
            onClick={() => void playEpisode(episodeId, { from })}
          >
            <span className="muted small moment-time">{clock(from)}</span>{' '}
            <span dir="auto">{title ?? `Chapter ${at + 1}`}</span>
            {art !== null && <Cover art={art} title={title ?? ''} size={32} />}
          </button>
          <ExternalLink href={url}>
            <ExternalLinkIcon aria-hidden />
            <span className="visually-hidden">Link of {title ?? 'the chapter'}</span>
          </ExternalLink>
        </li>
      ))}
    </ul>
  );
}

export function Soundbites({
  episodeId,
  soundbites,
}: {
  episodeId: string;
  soundbites: EpisodeChapters['soundbites'];
}): ReactNode {
  if (soundbites.length === 0) return null;
  return (
    <ul className="chapters" aria-label="Soundbites">
      {soundbites.map(({ startSeconds: from, endSeconds: until, title }, at) => (
        <li key={at}>
          <button
            type="button"
            className="moment soundbite"
            onClick={() => void playEpisode(episodeId, { from, until })}
          >
            <Play aria-hidden />
            <span dir="auto">{title || `Soundbite at ${clock(from)}`}</span>{' '}
            <span className="muted small">{formatDuration(until - from)}</span>
          </button>
        </li>
      ))}
    </ul>
  );
}
