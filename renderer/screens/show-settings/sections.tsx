import { X } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import type { InputOf } from '#shared/contract/index.ts';
import type { Show } from '#shared/contract/library.ts';
import { plural } from '#shared/format.ts';
import { core } from '../../api/core.ts';
import { useQuery } from '../../api/use-query.ts';
import { Button } from '../../components/Button.tsx';
import { Notice } from '../../components/Notice.tsx';
import { SelectField, TextField, Toggle } from '../../components/forms/fields.tsx';
import { useSubmit } from '../../components/forms/use-submit.ts';
import { confirm } from '../../components/overlays/prompts.tsx';
import { formatMoment } from '../../text/dates.ts';
import { LoginFields, loginOf, NO_LOGIN } from '../add/LoginFields.tsx';

export interface ShowSectionProps {
  show: Show;
  save: (change: Omit<InputOf<'shows.configure'>, 'showId'>) => Promise<boolean>;
}

const HOUR = 60;
const DAY = 24 * HOUR;
const INTERVALS = [15, 30, HOUR, 3 * HOUR, 6 * HOUR, 12 * HOUR, DAY, 3 * DAY, 7 * DAY, 30 * DAY];
const MAX_TAG_LENGTH = 100;

function describeInterval(minutes: number): string {
  const [size, unit] =
    minutes % DAY === 0 ? [DAY, 'day'] : minutes % HOUR === 0 ? [HOUR, 'hour'] : [1, 'minute'];
  return `Every ${minutes === size ? unit : plural(minutes / size, unit)}`;
}

function describeNextRefresh({ paused, ended, nextRefreshAt }: Show, isScheduled: boolean): string {
  if (ended)
    return 'The feed has ended. If a manual refresh finds the feed again, refreshing resumes.';
  if (paused) return 'No refresh is planned while the show is paused.';
  if (!isScheduled) return 'Automatic refreshing is off in Settings.';
  const isDue = nextRefreshAt === null || Date.parse(nextRefreshAt) <= Date.now();
  return `Next refresh: ${isDue ? 'within a minute' : formatMoment(nextRefreshAt)}.`;
}

export function RefreshSection({ show, save }: ShowSectionProps): ReactNode {
  const isScheduled = useQuery('settings.get', {}).data?.auto_refresh ?? true;
  const intervals = [...new Set([...INTERVALS, show.refreshMinutes ?? HOUR])].sort((a, b) => a - b);
  return (
    <>
      <Toggle
        kind="switch"
        label="Pause this show"
        hint="A paused show is refreshed only when you refresh it by name. Its episodes stay."
        value={show.paused}
        onChange={(paused: boolean) => save({ paused })}
      />
      <SelectField
        label="Check for new episodes"
        hint={describeNextRefresh(show, isScheduled)}
        options={[
          { value: '', label: 'Automatically, as often as it publishes' },
          ...intervals.map((minutes) => ({
            value: String(minutes),
            label: describeInterval(minutes),
          })),
        ]}
        value={String(show.refreshMinutes ?? '')}
        onChange={(minutes: string) =>
          save({ refreshMinutes: minutes === '' ? null : Number(minutes) })
        }
      />
    </>
  );
}

export function TagSection({ show, save }: ShowSectionProps): ReactNode {
  const [text, setText] = useState('');
  const { submit, error } = useSubmit(async () => {
    if (text.trim().length > MAX_TAG_LENGTH)
      throw new Error(`A tag has at most ${MAX_TAG_LENGTH} characters.`);
    await core.call('shows.configure', { showId: show.id, tags: [...show.tags, text] });
    setText('');
  });
  return (
    <>
      {show.tags.length > 0 && (
        <ul className="row wrap" aria-label="Tags">
          {show.tags.map((tag) => (
            <li key={tag} className="tag">
              <bdi className="truncate">{tag}</bdi>
              <Button
                variant="quiet"
                icon={X}
                aria-label={`Remove the tag ${tag}`}
                onPress={() => save({ tags: show.tags.filter((each) => each !== tag) })}
              />
            </li>
          ))}
        </ul>
      )}
      <form className="add-row" onSubmit={submit}>
        <TextField label="New tag" value={text} onChange={setText} />
        <Button type="submit" isDisabled={text.trim() === ''}>
          Add tag
        </Button>
      </form>
      {error && <Notice tone="error">{error}</Notice>}
    </>
  );
}

export function LoginSection({ show, save }: ShowSectionProps): ReactNode {
  const [draft, setDraft] = useState<typeof NO_LOGIN | null>(null);
  const { submit, isBusy, error } = useSubmit(async () => {
    const login = loginOf(draft ?? NO_LOGIN);
    if (!login) throw new Error('Give a user name and password, or a header.');
    await core.call('shows.configure', { showId: show.id, login });
    const [failure] = (await core.call('shows.refresh', { showId: show.id })).errors;
    if (failure)
      throw new Error(`The login is saved, but the feed did not load. ${failure.message}`);
    setDraft(null);
  });
  async function remove(): Promise<void> {
    const body = 'A private feed and its episodes cannot be fetched without the login.';
    if (await confirm({ title: 'Remove the login?', body, action: 'Remove' }))
      await save({ login: null });
  }
  if (draft === null)
    return (
      <div className="row">
        <span className="muted">
          {show.hasLogin ? 'A login is saved.' : 'This feed has no login.'}
        </span>
        <Button onPress={() => setDraft(NO_LOGIN)}>
          {show.hasLogin ? 'Replace…' : 'Add a login…'}
        </Button>
        {show.hasLogin && <Button onPress={remove}>Remove…</Button>}
      </div>
    );
  return (
    <form className="stack" onSubmit={submit}>
      <LoginFields value={draft} onChange={setDraft} autoFocus />
      {error && <Notice tone="error">{error}</Notice>}
      <div className="row">
        <Button type="submit" variant="primary" isPending={isBusy}>
          {isBusy ? 'Trying it…' : 'Save login'}
        </Button>
        <Button onPress={() => setDraft(null)}>Cancel</Button>
      </div>
    </form>
  );
}
