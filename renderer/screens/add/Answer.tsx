import { useState, type ReactNode } from 'react';
import type { Discovery } from '#shared/contract/discovery.ts';
import type { FeedLogin } from '#shared/contract/feeds.ts';
import { plural } from '#shared/format.ts';
import { Button } from '../../components/Button.tsx';
import { Notice, WarningNotices } from '../../components/Notice.tsx';
import { useSubmit } from '../../components/forms/use-submit.ts';
import { FoundList } from './FoundList.tsx';
import { LoginFields, loginOf, NO_LOGIN } from './LoginFields.tsx';
import { Preview } from './Preview.tsx';
import type { FindResult } from './use-discovery.ts';

type Follow = (address: string, login?: FeedLogin) => void;

interface LockedProps {
  found: Extract<Discovery, { kind: 'locked' }>;
  tried: FeedLogin | undefined;
  onFollow: Follow;
}

function Locked({ found, tried, onFollow }: LockedProps): ReactNode {
  const { address, host, wasRefused } = found;
  const [draft, setDraft] = useState(() => {
    if (!wasRefused || !tried) return NO_LOGIN;
    const lines = Object.entries(tried.headers).map((pair) => pair.join(': '));
    return { ...tried, headers: lines.join('\n') };
  });
  const { submit, error } = useSubmit(() => onFollow(address, loginOf(draft)));
  return (
    <form className="stack" onSubmit={submit}>
      <Notice tone={wasRefused ? 'error' : 'info'}>
        {wasRefused
          ? `${host} did not accept this login.`
          : `This feed is private: ${host} asks for a login.`}
      </Notice>
      <LoginFields value={draft} onChange={setDraft} autoFocus />
      {error && <Notice tone="error">{error}</Notice>}
      <div>
        <Button type="submit" variant="primary">
          Log in
        </Button>
      </div>
    </form>
  );
}

interface AnswerProps {
  result: FindResult;
  onFollow: Follow;
  onOpen: (showId: string) => void;
}

export function Answer({ result: { found, login }, onFollow, onOpen }: AnswerProps): ReactNode {
  switch (found.kind) {
    case 'preview':
      return <Preview show={found.show} login={login} onOpen={onOpen} />;
    case 'locked':
      return <Locked found={found} tried={login} onFollow={onFollow} />;
    case 'choice':
      return (
        <>
          <p role="status">This page has {found.feeds.length} feeds. Choose one.</p>
          <FoundList
            label="Feeds on the page"
            shows={found.feeds}
            noteOf={({ problem, url }) => problem ?? url}
            onPick={({ address, usesLogin }) => onFollow(address, usesLogin ? login : undefined)}
          />
        </>
      );
    case 'results':
      return (
        <>
          <WarningNotices messages={found.notices} />
          <p className="muted" role="status">
            {found.shows.length > 0
              ? `${plural(found.shows.length, 'show')} found.`
              : "No shows found. Try fewer words, or paste a link to the show's web site."}
          </p>
          {found.shows.length > 0 && (
            <FoundList
              label="Search results"
              shows={found.shows}
              noteOf={({ directories }) => directories.join(', ')}
              onPick={({ url }) => url !== null && onFollow(url)}
            />
          )}
        </>
      );
  }
}
