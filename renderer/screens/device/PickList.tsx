import { useState, type ReactNode } from 'react';
import { Toggle, type Option } from '../../components/fields.tsx';

/** Beyond this, the list gets a filter. */
const FEW_OPTIONS = 12;

export function PickList({
  legend,
  options,
  picked,
  onChange,
  empty,
}: {
  legend: string;
  options: readonly Option<string>[];
  picked: readonly string[];
  onChange: (picked: string[]) => void;
  empty: string;
}): ReactNode {
  const [filter, setFilter] = useState('');
  const shown = options.filter(({ label }) =>
    label.toLowerCase().includes(filter.trim().toLowerCase()),
  );
  return (
    <fieldset className="pick-list">
      <legend className="field-label">{legend}</legend>
      {options.length > FEW_OPTIONS && (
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
            onChange={(on: boolean) =>
              onChange(on ? [...picked, value] : picked.filter((each) => each !== value))
            }
          />
        ))}
        {shown.length === 0 && (
          <p className="muted small">{options.length === 0 ? empty : 'Nothing matches.'}</p>
        )}
      </div>
    </fieldset>
  );
}

/** What the rules name but the library no longer has stays in the list, so that it can be unticked. */
export function withLeftovers(
  options: Option<string>[] | undefined,
  named: readonly string[],
  label?: string,
): Option<string>[] {
  if (!options) return [];
  const gone = named.filter((value) => !options.some((option) => option.value === value));
  return [...options, ...gone.map((value) => ({ value, label: label ?? value }))];
}
