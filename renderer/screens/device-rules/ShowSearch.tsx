import type { ReactNode } from 'react';
import type { Show } from '#shared/contract/library.ts';
import { foldText } from '#shared/fold-text.ts';
import type { Controlled } from '../../components/forms/fields.tsx';

/** The shows that have every typed word in their title, author or tags. */
export function searchShows(shows: readonly Show[], typed: string): readonly Show[] {
  const words = foldText(typed).split(/\s+/).filter(Boolean);
  if (words.length === 0) return shows;
  return shows.filter(({ title, author, tags }) => {
    const text = foldText([title, author, ...tags].join(' '));
    return words.every((word) => text.includes(word));
  });
}

/** Enter and the down arrow go on to the results, and do not submit the form. */
export function ShowSearch({
  value,
  onChange,
  onLeave,
}: Controlled<string> & { onLeave?: () => void }): ReactNode {
  return (
    <input
      type="search"
      className="input show-search"
      placeholder="Search your shows"
      aria-label="Search your shows"
      value={value}
      onChange={({ target }) => onChange(target.value)}
      onKeyDown={(event) => {
        // A dialog would close, and lose what was chosen.
        if (event.key === 'Escape' && value !== '') event.stopPropagation();
        if (event.nativeEvent.isComposing || !['Enter', 'ArrowDown'].includes(event.key)) return;
        event.preventDefault();
        onLeave?.();
      }}
    />
  );
}
