import { ChevronRight, Search } from 'lucide-react';
import { useEffect, useId, useState, type KeyboardEvent, type ReactNode } from 'react';
import { setSearch, useNavigation } from '../state/navigation.ts';
import { describeKeys } from '../text/keys.ts';
import { matchesWordStarts, startsLikeCommand } from '../text/word-match.ts';
import { SEARCH_ID, useCommandList, useSearchCommands, type Command } from './commands.ts';

const setOpen = (isOpen: boolean): void => useSearchCommands.setState({ isOpen });

/** Commands that start with the typed text come first. */
function matching(commands: Command[], typed: string): Command[] {
  const rank = ({ label }: Command): number => (startsLikeCommand(typed, label) ? 0 : 1);
  return commands
    .filter(({ label }) => matchesWordStarts(typed, label))
    .sort((a, b) => rank(a) - rank(b));
}

/** Searches as one types, and offers the commands of that name. */
export function SearchBox(): ReactNode {
  const listId = useId();
  const search = useNavigation((state) => state.search);
  const isOpen = useSearchCommands((state) => state.isOpen);
  const [moved, setCursor] = useState<number | null>(null);
  const all = useCommandList();
  const commands = isOpen ? matching(all, search) : [];
  // Enter after a search for "the" must not clear the inbox.
  const cursor = moved ?? (commands[0] && startsLikeCommand(search, commands[0].label) ? 0 : -1);
  const active = commands[cursor];
  const activeId = active && `${listId}-${cursor}`;
  useEffect(() => {
    if (activeId) document.getElementById(activeId)?.scrollIntoView({ block: 'nearest' });
  }, [activeId]);

  function type(text: string): void {
    setSearch(text);
    setCursor(null);
    setOpen(text !== '');
  }

  function run(command: Command): void {
    type('');
    document.getElementById(SEARCH_ID)?.blur();
    command.run();
  }

  function onKeyDown(event: KeyboardEvent): void {
    // These keys also pick a candidate while Chinese or Japanese is being typed.
    if (event.nativeEvent.isComposing) return;
    const { key } = event;
    if (key === 'Escape' && commands.length > 0) setOpen(false);
    else if (key === 'Escape') type('');
    else if (key === 'Enter' && active) run(active);
    else if (key === 'ArrowUp' && active) setCursor(Math.max(0, cursor - 1));
    else if (key === 'ArrowDown' && cursor < commands.length - 1) setCursor(cursor + 1);
    else if (key === 'ArrowDown' || key === 'Enter')
      (
        document.querySelector<HTMLElement>('main [role=grid]') ??
        document.querySelector<HTMLElement>('main .moment')
      )?.focus();
    else return;
    event.preventDefault();
  }

  return (
    <div className="row muted side-search">
      <Search aria-hidden />
      <input
        id={SEARCH_ID}
        className="input"
        type="search"
        role="combobox"
        placeholder="Search"
        autoComplete="off"
        maxLength={500}
        aria-label="Search the library, or run a command"
        aria-autocomplete="list"
        aria-expanded={commands.length > 0}
        aria-controls={commands.length > 0 ? listId : undefined}
        aria-activedescendant={activeId}
        value={search}
        onChange={({ target }) => type(target.value)}
        onKeyDown={onKeyDown}
        onBlur={() => {
          setOpen(false);
          setCursor(null);
        }}
      />
      {search === '' && <kbd aria-hidden>{describeKeys('Mod+K')}</kbd>}
      {commands.length > 0 && (
        <ul
          id={listId}
          className="menu side-commands"
          role="listbox"
          aria-label="Commands"
          tabIndex={-1}
          onMouseDown={(event) => event.preventDefault()}
        >
          {commands.map((command, index) => (
            <li
              key={index}
              id={`${listId}-${index}`}
              className="row menu-item"
              role="option"
              aria-selected={index === cursor}
              data-focused={index === cursor || undefined}
              onMouseMove={() => setCursor(index)}
              onClick={() => run(command)}
            >
              <ChevronRight aria-hidden />
              <bdi className="truncate">{command.label}</bdi>
            </li>
          ))}
        </ul>
      )}
    </div>
  );
}
