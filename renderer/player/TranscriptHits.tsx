import { Scissors } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import type { TranscriptHit } from '#shared/contract/listening.ts';
import { useQuery } from '../api/use-query.ts';
import { Button, IconButton } from '../components/Button.tsx';
import { openInSampler } from '../screens/sampler/open.ts';
import { navigate } from '../state/navigation.ts';
import { clock } from '../text/time.ts';
import { useEpisodeTab } from './EpisodeTabs.tsx';
import { markWords } from './mark-words.ts';
import { pause, playEpisode } from './player.ts';

const FIRST_HITS = 20;
const MAX_HITS = 500;

function jumpTo({ episodeId, startSeconds }: TranscriptHit): void {
  useEpisodeTab.setState({ tab: 'Transcript' });
  navigate('episode', episodeId);
  if (startSeconds !== null) void playEpisode(episodeId, { from: startSeconds });
}

function sample({ episodeId, startSeconds }: TranscriptHit): Promise<void> {
  pause();
  return openInSampler(episodeId, startSeconds ?? 0);
}

export function TranscriptHits({ search }: { search: string }): ReactNode {
  const [expanded, setExpanded] = useState<string | null>(null);
  const limit = expanded === search ? MAX_HITS : FIRST_HITS;
  const found = useQuery('transcripts.search', { search, limit }).data;
  if (!found?.hits.length) return null;
  return (
    <section className="transcript-hits" aria-label="In transcripts">
      <h2>In transcripts</h2>
      <ul>
        {found.hits.map((hit) => (
          <li key={hit.id} className="row">
            <button type="button" className="moment" onClick={() => jumpTo(hit)}>
              <span className="moment-time">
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
                onPress={() => sample(hit)}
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
