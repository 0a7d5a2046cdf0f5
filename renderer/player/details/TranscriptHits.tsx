import { Scissors } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import type { TranscriptHit } from '#shared/contract/listening.ts';
import { useQuery } from '../../api/use-query.ts';
import { Button, IconButton } from '../../components/Button.tsx';
import { navigate } from '../../state/navigation.ts';
import { clock } from '../../text/time.ts';
import { useEpisodeTab } from './EpisodeTabs.tsx';
import { markWords } from './mark-words.ts';
import { playEpisode } from '../player.ts';
import { sampleFrom } from './Transcript.tsx';

const FIRST_HITS = 20;
const FIRST_HITS_ALONE = 100;
const MAX_HITS = 500;

function jumpTo({ episodeId, startSeconds }: TranscriptHit): void {
  useEpisodeTab.setState({ tab: 'Transcript' });
  navigate('episode', episodeId);
  if (startSeconds !== null) void playEpisode(episodeId, { from: startSeconds });
}

export function useHasTranscriptHits(search: string): boolean {
  return Boolean(useQuery('transcripts.search', { search, limit: FIRST_HITS }).data?.hits.length);
}

interface TranscriptHitsProps {
  search: string;
  /** Fills the page. */
  isAlone: boolean;
}

export function TranscriptHits({ search, isAlone }: TranscriptHitsProps): ReactNode {
  const [expanded, setExpanded] = useState<string | null>(null);
  const limit = expanded === search ? MAX_HITS : isAlone ? FIRST_HITS_ALONE : FIRST_HITS;
  const found = useQuery('transcripts.search', { search, limit }).data;
  if (!found?.hits.length) return null;
  return (
    <section
      className="stack tight transcript-hits"
      aria-label="In transcripts"
      data-alone={isAlone || undefined}
    >
      <h2>In transcripts</h2>
      <ul>
        {found.hits.map((hit) => (
          <li key={hit.id} className="row">
            <button type="button" className="moment" onClick={() => jumpTo(hit)}>
              <span className="muted small moment-time">
                {hit.startSeconds !== null && clock(hit.startSeconds)}
              </span>{' '}
              <span className="pane">
                <span dir="auto">
                  {markWords(hit.text, search).map((part, at) =>
                    at % 2 ? <mark key={at}>{part}</mark> : part,
                  )}
                </span>{' '}
                <bdi className="truncate muted small">
                  {[hit.speaker, hit.title, hit.showTitle].filter(Boolean).join(' · ')}
                </bdi>
              </span>
            </button>
            {hit.startSeconds !== null && (
              <IconButton
                icon={Scissors}
                label={`Open ${clock(hit.startSeconds)} in the sampler`}
                onPress={() => sampleFrom(hit.episodeId, hit.startSeconds ?? 0)}
              />
            )}
          </li>
        ))}
        {found.hasMore && limit < MAX_HITS && (
          <li>
            <Button variant="link" onPress={() => setExpanded(search)}>
              Show more
            </Button>
          </li>
        )}
      </ul>
    </section>
  );
}
