import './repeats.css';
import { ArrowLeft, Scissors } from 'lucide-react';
import { useCallback, useState, type ReactNode } from 'react';
import type { OpenSound } from '#shared/contract/extras/waveform.ts';
import type { Repeat, RepeatChoice, RepeatReview } from '#shared/contract/repeats.ts';
import { plural } from '#shared/format.ts';
import { act, succeeds } from '../../api/act.ts';
import { useQuery } from '../../api/use-query.ts';
import { Button, IconButton } from '../../components/Button.tsx';
import { JobBar } from '../../components/JobBar.tsx';
import { Notice, WarningNotices } from '../../components/Notice.tsx';
import { EmptyState, Loaded, ScreenHeader } from '../../components/Screen.tsx';
import { navigate } from '../../state/navigation.ts';
import { useJob } from '../../state/progress.ts';
import { clock } from '../../text/time.ts';
import { RepeatModeField } from './RepeatMode.tsx';
import { RepeatRow } from './RepeatRow.tsx';

interface ReviewProps {
  showId: string;
  review: RepeatReview;
}

/** A choice on a show where repeats are off would do nothing, so Skip switches them on. */
async function choose(
  { showId, review }: ReviewProps,
  repeats: Repeat[],
  choice: RepeatChoice,
): Promise<boolean> {
  const repeatIds = repeats.map(({ id }) => id);
  if (!(await succeeds('repeats.choose', { showId, repeatIds, choice }))) return false;
  const staysAsItIs = review.mode !== 'off' || choice === 'keep';
  return staysAsItIs || succeeds('repeats.setMode', { showId, mode: 'ask' });
}

function RepeatList(props: ReviewProps): ReactNode {
  const { mode, repeats, analysedEpisodes } = props.review;
  const [playing, setPlaying] = useState<{ id: string; sound: OpenSound }>();
  const stop = useCallback(() => setPlaying(undefined), []);
  async function play({ id, example: { episodeId } }: Repeat): Promise<void> {
    const sound = await act('waveform.open', { sound: { episodeId } });
    setPlaying(sound && { id, sound });
  }
  return (
    <ul className="repeats" aria-label="Repeats">
      {repeats.map((repeat) => (
        <RepeatRow
          key={repeat.id}
          repeat={repeat}
          fallback={mode === 'on' ? 'skip' : ''}
          analysedEpisodes={analysedEpisodes}
          sound={playing?.id === repeat.id ? playing.sound : undefined}
          onPlay={() => play(repeat)}
          onStop={stop}
          onChoose={(choice) => choose(props, [repeat], choice)}
        />
      ))}
    </ul>
  );
}

function summaryOf({ mode, repeats, skippedSeconds }: RepeatReview): string {
  if (mode === 'off') return 'Nothing is cut while this is off.';
  const open = mode === 'ask' ? repeats.filter(({ choice }) => choice === null).length : 0;
  const cut = skippedSeconds > 0 ? `${clock(Math.round(skippedSeconds))} is` : 'Nothing is';
  return `${cut} cut from the downloaded episodes.${open > 0 ? ` ${open} to review.` : ''}`;
}

function Review(props: ReviewProps): ReactNode {
  const { showId, review } = props;
  const { mode, repeats, analysedEpisodes, waitingEpisodes } = review;
  const job = useJob('repeats', showId);
  const [warnings, setWarnings] = useState<string[]>([]);
  async function analyse(): Promise<void> {
    if (mode === 'off' && !(await succeeds('repeats.setMode', { showId, mode: 'ask' }))) return;
    setWarnings((await act('repeats.analyse', { showId }))?.warnings ?? []);
  }
  const findButton = (
    <Button variant="primary" onPress={analyse}>
      Find repeats
    </Button>
  );
  if (mode === 'off' && repeats.length === 0 && !job)
    return (
      <EmptyState icon={Scissors} title="Skip intros, outros and adverts" actions={findButton}>
        Podferry can find what this show plays in several episodes, and leave it out of the copies
        on your devices. You choose what to skip. Your downloads stay as they are.
      </EmptyState>
    );
  return (
    <div className="pane repeat-review">
      <div className="row wrap">
        <RepeatModeField showId={showId} mode={mode} />
        <p className="muted grow" role="status">
          {repeats.length > 0 && summaryOf(review)}
        </p>
        {repeats.length > 0 && (
          <Button onPress={() => choose(props, repeats, 'skip')}>Skip all</Button>
        )}
      </div>
      <JobBar job={job} />
      <WarningNotices messages={warnings} />
      {!job && waitingEpisodes > 0 && (
        <Notice actions={findButton}>
          Not searched yet: {plural(waitingEpisodes, 'download')}.
        </Notice>
      )}
      {repeats.length > 0 && <RepeatList {...props} />}
      {repeats.length === 0 && !job && waitingEpisodes === 0 && (
        <EmptyState icon={Scissors} title="No repeats found">
          {analysedEpisodes < 2
            ? 'Download at least two episodes of this show, so that they can be compared.'
            : `No recording of 8 seconds or more recurs in ${analysedEpisodes} episodes. An advert that is read anew each time is not found.`}
        </EmptyState>
      )}
    </div>
  );
}

export function RepeatsScreen({ id }: { id: string }): ReactNode {
  const show = useQuery('shows.list', {}).data?.find((each) => each.id === id);
  const back = (
    <IconButton icon={ArrowLeft} label="Back to the show" onPress={() => navigate('show', id)} />
  );
  return (
    <>
      <ScreenHeader title="Repeats" subtitle={<bdi>{show?.title}</bdi>} lead={back} />
      <Loaded query={useQuery('repeats.review', { showId: id })} what="the repeats">
        {(review) => <Review showId={id} review={review} />}
      </Loaded>
    </>
  );
}
