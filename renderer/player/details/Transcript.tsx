import { LocateFixed, RefreshCw, Scissors } from 'lucide-react';
import { memo, useEffect, useRef, useState, type KeyboardEvent, type ReactNode } from 'react';
import type { TranscriptLine } from '#shared/contract/listening.ts';
import { clamp } from '#shared/numbers.ts';
import { act, succeeds } from '../../api/act.ts';
import { useQuery } from '../../api/use-query.ts';
import { Button, IconButton } from '../../components/Button.tsx';
import { Loaded } from '../../components/Screen.tsx';
import { SelectField } from '../../components/forms/fields.tsx';
import { openInSampler } from '../../screens/sampler/open.ts';
import { ROW_STEPS } from '../../text/keys.ts';
import { clock } from '../../text/time.ts';
import { pause, playEpisode } from '../player.ts';
import { useCurrentIndex } from '../store.ts';

interface LineProps {
  episodeId: string;
  line: TranscriptLine;
  namesSpeaker: boolean;
  isCurrent: boolean;
  isTabStop: boolean;
}

const Line = memo(function Line({
  episodeId,
  line,
  namesSpeaker,
  isCurrent,
  isTabStop,
}: LineProps): ReactNode {
  const { startSeconds: from, speaker, text } = line;
  return (
    <li>
      {namesSpeaker && (
        <strong className="transcript-speaker" dir="auto">
          {speaker}
        </strong>
      )}
      {from === null ? (
        <p className="moment" dir="auto">
          {text}
        </p>
      ) : (
        <button
          type="button"
          className="moment"
          aria-current={isCurrent || undefined}
          tabIndex={isTabStop ? 0 : -1}
          onClick={({ detail }) => {
            // Selecting words to copy them ends in a click too.
            if (detail === 0 || getSelection()?.isCollapsed) void playEpisode(episodeId, { from });
          }}
        >
          <span className="muted small moment-time">{clock(from)}</span>{' '}
          <span dir="auto">{text}</span>
        </button>
      )}
    </li>
  );
});

interface LinesProps {
  episodeId: string;
  lines: TranscriptLine[];
}

function Lines({ episodeId, lines }: LinesProps): ReactNode {
  const current = useCurrentIndex(episodeId, lines);
  const [follows, setFollows] = useState(true);
  const list = useRef<HTMLUListElement>(null);
  const firstTimed = lines.findIndex(({ startSeconds }) => startSeconds !== null);

  useEffect(() => {
    const line = list.current?.children[current];
    if (!follows || !list.current || !(line instanceof HTMLElement)) return;
    list.current.scrollTop = line.offsetTop - list.current.clientHeight / 3;
  }, [current, follows]);

  function moveFocus(event: KeyboardEvent): void {
    const step = ROW_STEPS[event.key];
    const buttons = [...event.currentTarget.querySelectorAll('button')];
    if (step === undefined || buttons.length === 0) return;
    event.preventDefault();
    setFollows(false);
    const at = buttons.indexOf(event.target as HTMLButtonElement) + step;
    buttons[clamp(at, 0, buttons.length - 1)]?.focus();
  }

  return (
    <div className="transcript">
      <ul
        ref={list}
        aria-label="Transcript"
        tabIndex={firstTimed === -1 ? 0 : undefined}
        onKeyDown={moveFocus}
        onWheel={() => setFollows(false)}
        onPointerDown={({ target }) => target === list.current && setFollows(false)}
        onClick={({ target }) => target !== list.current && setFollows(true)}
      >
        {lines.map((line, at) => (
          <Line
            key={at}
            episodeId={episodeId}
            line={line}
            namesSpeaker={line.speaker !== null && line.speaker !== lines[at - 1]?.speaker}
            isCurrent={at === current}
            isTabStop={at === Math.max(current, firstTimed)}
          />
        ))}
      </ul>
      {!follows && current !== -1 && (
        <Button icon={LocateFixed} onPress={() => setFollows(true)}>
          Follow the audio
        </Button>
      )}
    </div>
  );
}

export function sampleFrom(episodeId: string, seconds: number): Promise<void> {
  pause();
  return openInSampler(episodeId, seconds);
}

function SampleLine({ episodeId, lines }: LinesProps): ReactNode {
  const from = lines[useCurrentIndex(episodeId, lines)]?.startSeconds ?? null;
  if (from === null) return null;
  return (
    <Button icon={Scissors} onPress={() => sampleFrom(episodeId, from)}>
      Sample from {clock(from)}
    </Button>
  );
}

function nameOf(language: string): string {
  try {
    return new Intl.DisplayNames('en', { type: 'language' }).of(language) ?? language;
  } catch {
    return language || 'Original';
  }
}

export function Transcript({ episodeId }: { episodeId: string }): ReactNode {
  const query = useQuery('transcripts.get', { episodeId });
  return (
    <Loaded query={query} what="the transcript">
      {({ language, languages, lines }) => (
        <>
          <Lines episodeId={episodeId} lines={lines} />
          <div className="row wrap">
            <SampleLine episodeId={episodeId} lines={lines} />
            {languages.length > 1 && (
              <SelectField
                inline
                label="Language"
                value={language}
                options={languages.map((value) => ({ value, label: nameOf(value) }))}
                onChange={(chosen: string) =>
                  succeeds('transcripts.get', { episodeId, language: chosen })
                }
              />
            )}
            {languages.length > 0 && (
              <span className="push">
                <IconButton
                  icon={RefreshCw}
                  label="Fetch the transcript again"
                  onPress={() => act('transcripts.get', { episodeId, again: true })}
                />
              </span>
            )}
          </div>
        </>
      )}
    </Loaded>
  );
}
