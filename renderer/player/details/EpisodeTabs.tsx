import { useCallback, useMemo, type ReactNode } from 'react';
import { Tab, TabList, TabPanel, Tabs } from 'react-aria-components';
import { create } from 'zustand';
import type { EpisodeDetail } from '#shared/contract/library.ts';
import type { EpisodeExtras } from '#shared/contract/listening.ts';
import { useQuery } from '../../api/use-query.ts';
import { Notes } from '../../components/Notes.tsx';
import { Chapters, Soundbites } from './Chapters.tsx';
import { AskForPictures, FeedLinks, People } from './Credits.tsx';
import { linkTimes } from './notes.ts';
import { playEpisode } from '../player.ts';
import { Transcript } from './Transcript.tsx';

/** The selected tab is kept from one episode to the next. */
export const useEpisodeTab = create(() => ({ tab: 'Notes' }));

interface Props {
  episode: EpisodeDetail;
  extras: EpisodeExtras | undefined;
}

function EpisodeNotes({ episode: { id, notes, durationSeconds }, extras }: Props): ReactNode {
  // By content, so that a reload of the same list does not rebuild the notes under the reader.
  const listed = JSON.stringify(extras?.notePictures ?? []);
  const pictures = useMemo(() => new Map(JSON.parse(listed) as [string, string][]), [listed]);
  const enrich = useCallback(
    (content: DocumentFragment) =>
      linkTimes(content, durationSeconds, (from) => playEpisode(id, { from })),
    [id, durationSeconds],
  );
  if (!notes) return <p className="muted">This episode has no notes.</p>;
  return <Notes html={notes} pictures={pictures} enrich={enrich} />;
}

export function EpisodeTabs({ episode, extras }: Props): ReactNode {
  const episodeId = episode.id;
  const query = useQuery('listening.chapters', { episodeId });
  const found = query.input?.episodeId === episodeId ? query.data : undefined;
  const chapters = found?.chapters.filter(({ toc }) => toc) ?? [];
  const consentPrompt = (isNeeded?: boolean): ReactNode =>
    isNeeded && <AskForPictures showId={episode.podcastId} />;
  const panels = Object.entries({
    Notes: (
      <>
        <Soundbites episodeId={episodeId} soundbites={found?.soundbites ?? []} />
        <EpisodeNotes episode={episode} extras={extras} />
        <FeedLinks links={extras?.links ?? []} />
        {consentPrompt(extras?.asksForPictures)}
      </>
    ),
    Chapters: chapters.length > 0 && (
      <>
        <Chapters episodeId={episodeId} chapters={chapters} />
        {consentPrompt(found?.asksForPictures)}
      </>
    ),
    Transcript: extras?.hasTranscript && <Transcript key={episodeId} episodeId={episodeId} />,
    People: extras && extras.people.length > 0 && (
      <>
        <People people={extras.people} />
        {consentPrompt(extras.asksForPictures)}
      </>
    ),
  }).filter(([, content]) => content);
  const tab = useEpisodeTab((state) => state.tab);
  return (
    <Tabs
      className="episode-tabs"
      selectedKey={panels.some(([name]) => name === tab) ? tab : 'Notes'}
      onSelectionChange={(key) => useEpisodeTab.setState({ tab: String(key) })}
    >
      <TabList className="tab-list" aria-label="About the episode">
        {panels.map(([name]) => (
          <Tab key={name} id={name}>
            {name}
          </Tab>
        ))}
      </TabList>
      {panels.map(([name, content]) => (
        <TabPanel key={name} id={name} className="stack">
          {content}
        </TabPanel>
      ))}
    </Tabs>
  );
}
