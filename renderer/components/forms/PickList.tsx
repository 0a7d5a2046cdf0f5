import './PickList.css';
import { useState, type ReactNode } from 'react';
import { Toggle, type Controlled, type Option } from './fields.tsx';

/** Longer lists get a filter field. */
const FILTER_ABOVE_OPTIONS = 12;

/** The list without the item if it has it, and otherwise with it. */
export const toggled = (list: readonly string[], item: string): string[] =>
  list.includes(item) ? list.filter((each) => each !== item) : [...list, item];

interface PickListProps extends Controlled<string[]> {
  legend: string;
  /** Undefined while they load. */
  options: readonly Option<string>[] | undefined;
  empty: string;
  goneLabel?: string;
}

export function PickList({
  legend,
  options: known,
  value: picked,
  onChange,
  empty,
  goneLabel,
}: PickListProps): ReactNode {
  // A saved choice that the library no longer has stays in the list, so that it can be unticked.
  const [saved] = useState(picked);
  const gone = saved.filter((value) => !known?.some((option) => option.value === value));
  const options = known
    ? [...known, ...gone.map((value) => ({ value, label: goneLabel ?? value }))]
    : [];
  const [filter, setFilter] = useState('');
  const shown = options.filter(({ label }) =>
    label.toLowerCase().includes(filter.trim().toLowerCase()),
  );
  return (
    <fieldset className="pick-list">
      <legend className="field-label">{legend}</legend>
      {options.length > FILTER_ABOVE_OPTIONS && (
        <input
          type="search"
          className="input"
          placeholder="Filter"
          aria-label={`Filter the ${legend.toLowerCase()}`}
          value={filter}
          onChange={({ target }) => setFilter(target.value)}
        />
      )}
      <div className="pick-options">
        {shown.map(({ value, label }) => (
          <Toggle
            key={value}
            label={label}
            value={picked.includes(value)}
            onChange={() => onChange(toggled(picked, value))}
          />
        ))}
        {shown.length === 0 && (
          <p className="muted small">{options.length === 0 ? empty : 'Nothing matches.'}</p>
        )}
      </div>
    </fieldset>
  );
}
