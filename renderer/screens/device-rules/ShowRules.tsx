import { useMemo, useState, type ReactNode } from 'react';
import type { RulesPreview } from '#shared/contract/devices.ts';
import type { Show } from '#shared/contract/library.ts';
import { rulesForShow, type DeviceRules } from '#shared/devices/rules.ts';
import { plural } from '#shared/format.ts';
import { Cover } from '../../components/Cover.tsx';
import { VirtualList } from '../../components/VirtualList.tsx';
import { describeAmount } from './Amount.tsx';
import { searchShows, ShowSearch } from './ShowSearch.tsx';

type OwnRules = DeviceRules['byShow'][string];

const COUNTS = [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 15, 20, 30, 50, 100];
const NO_LIMIT = 'none';

interface ShowRulesProps {
  /** Those that the rules include. */
  shows: readonly Show[];
  rules: DeviceRules;
  amounts: RulesPreview['byShow'] | undefined;
  onChange: (byShow: DeviceRules['byShow']) => void;
}

function Row({
  show,
  rules,
  amounts,
  onChange,
}: Omit<ShowRulesProps, 'shows'> & { show: Show }): ReactNode {
  const { id, title, art, serial } = show;
  const { [id]: own = {}, ...others } = rules.byShow;
  const usual = rulesForShow({ ...rules, byShow: {} }, show);
  const counts = [...new Set([...COUNTS, own.perShow ?? 1])].sort((a, b) => a - b);
  const amount = amounts?.[id];
  function change(changed: OwnRules): void {
    const entries = Object.entries<unknown>({ ...own, ...changed }).filter(
      ([, value]) => value !== undefined,
    );
    onChange(entries.length > 0 ? { ...others, [id]: Object.fromEntries(entries) } : others);
  }
  return (
    <div role="listitem" className="row show-rules-row">
      <Cover art={art} title={title} size={36} />
      <div className="grow">
        <p className="truncate" dir="auto" title={title}>
          {title}
        </p>
        <p className="muted small truncate">
          {serial && 'Serial · '}
          {amount ? describeAmount(amount) : 'No episodes now'}
        </p>
      </div>
      <select
        className="input"
        aria-label={`Episodes of ${title}`}
        data-usual={own.perShow === undefined || undefined}
        value={own.perShow === null ? NO_LIMIT : (own.perShow ?? '')}
        onChange={({ target: { value } }) =>
          change({ perShow: value === NO_LIMIT ? null : Number(value) || undefined })
        }
      >
        <option value="">Default ({usual.perShow || 'no limit'})</option>
        {counts.map((count) => (
          <option key={count} value={count}>
            {plural(count, 'episode')}
          </option>
        ))}
        <option value={NO_LIMIT}>No limit</option>
      </select>
      <select
        className="input"
        aria-label={`Start ${title} with`}
        data-usual={own.pick === undefined || undefined}
        value={own.pick ?? ''}
        onChange={({ target }) => change({ pick: (target.value || undefined) as OwnRules['pick'] })}
      >
        <option value="">Default ({usual.pick})</option>
        <option value="newest">The newest</option>
        <option value="oldest">The oldest</option>
      </select>
    </div>
  );
}

/** Each show's own number of episodes, and the end that they are taken from. */
export function ShowRules({ shows, ...props }: ShowRulesProps): ReactNode {
  const [typed, setTyped] = useState('');
  // As it was at first, so that a row does not jump away when it is changed.
  const [differing] = useState(props.rules.byShow);
  const found = useMemo(
    () =>
      searchShows(shows, typed).toSorted(
        (a, b) => Number(b.id in differing) - Number(a.id in differing),
      ),
    [shows, typed, differing],
  );
  return (
    <div className="show-picker">
      <div className="row">
        <p className="muted">A show can differ: one news episode, say, and five of a serial.</p>
        <ShowSearch value={typed} onChange={setTyped} />
      </div>
      {found.length > 0 ? (
        <VirtualList className="bordered" aria-label="Rules by show" items={found} rowHeight={48}>
          {(show) => <Row key={show.id} show={show} {...props} />}
        </VirtualList>
      ) : (
        <p className="muted">
          {shows.length === 0 ? 'Choose some shows under Shows first.' : 'No show matches.'}
        </p>
      )}
    </div>
  );
}
