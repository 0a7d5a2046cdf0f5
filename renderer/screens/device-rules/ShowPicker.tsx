import './show-picker.css';
import { Check } from 'lucide-react';
import { useMemo, useRef, useState, type ReactNode } from 'react';
import {
  GridLayout,
  ListBox,
  ListBoxItem,
  Size,
  Text,
  Virtualizer,
  type Selection,
} from 'react-aria-components';
import type { RulesPreview } from '#shared/contract/devices.ts';
import type { Show } from '#shared/contract/library.ts';
import { plural } from '#shared/format.ts';
import { Button } from '../../components/Button.tsx';
import { Cover } from '../../components/Cover.tsx';
import { Toggle, type Controlled } from '../../components/forms/fields.tsx';
import { searchShows, ShowSearch } from './ShowSearch.tsx';

const TILE_HEIGHT = 56;
const LAYOUT = {
  minItemSize: new Size(205, TILE_HEIGHT),
  maxItemSize: new Size(Infinity, TILE_HEIGHT),
  minSpace: new Size(6, 6),
};

/** The value is null for all shows, future ones too, and empty for none. */
interface ShowPickerProps extends Controlled<string[] | null> {
  shows: readonly Show[];
  amounts: RulesPreview['byShow'] | undefined;
}

export function ShowPicker({ shows, amounts, value, onChange }: ShowPickerProps): ReactNode {
  const [typed, setTyped] = useState('');
  const list = useRef<HTMLDivElement>(null);
  const found = useMemo(() => searchShows(shows, typed), [shows, typed]);
  const chosen = useMemo(() => new Set(value ?? shows.map(({ id }) => id)), [value, shows]);

  function choose(keys: Selection): void {
    const ids = keys === 'all' ? new Set([...chosen, ...found.map(({ id }) => id)]) : keys;
    // Choosing every show again must not drop the future ones.
    if (value === null && ids.size === shows.length) return;
    onChange(shows.flatMap(({ id }) => (ids.has(id) ? id : [])));
  }

  return (
    <div className="show-picker">
      <div className="row wrap spaced">
        <Toggle
          label="All shows, and future ones"
          value={value === null}
          onChange={(isAll: boolean) => onChange(isAll ? null : [])}
        />
        {value !== null && (
          <span className="row">
            <span className="muted">{value.length.toLocaleString('en')} chosen</span>
            {found.some(({ id }) => !chosen.has(id)) && typed.trim() !== '' ? (
              <Button variant="link" onPress={() => choose('all')}>
                Add these
              </Button>
            ) : (
              value.length > 0 && (
                <Button variant="link" onPress={() => onChange([])}>
                  Clear
                </Button>
              )
            )}
          </span>
        )}
        <ShowSearch value={typed} onChange={setTyped} onLeave={() => list.current?.focus()} />
      </div>
      <Virtualizer layout={GridLayout} layoutOptions={LAYOUT}>
        <ListBox
          ref={list}
          className="show-tiles"
          aria-label="Shows for this device"
          layout="grid"
          selectionMode="multiple"
          escapeKeyBehavior="none"
          items={found}
          dependencies={[amounts]}
          selectedKeys={chosen}
          onSelectionChange={choose}
          renderEmptyState={() => (
            <p className="muted">
              {shows.length === 0 ? 'You have no shows yet.' : 'No show matches.'}
            </p>
          )}
        >
          {({ id, title, art, unplayedCount }) => (
            <ListBoxItem id={id} textValue={title} className="row show-tile">
              <Cover art={art} title={title} size={44} />
              <span className="grow">
                <Text slot="label" className="truncate" dir="auto" title={title}>
                  {title}
                </Text>
                <Text slot="description" className="muted small truncate">
                  {amounts?.[id]
                    ? plural(amounts[id].episodes, 'episode')
                    : `${unplayedCount.toLocaleString('en')} unplayed`}
                </Text>
              </span>
              <span className="show-tick">
                <Check aria-hidden />
              </span>
            </ListBoxItem>
          )}
        </ListBox>
      </Virtualizer>
    </div>
  );
}
