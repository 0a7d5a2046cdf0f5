import './settings.css';
import { SearchX } from 'lucide-react';
import { useRef, useState, type ReactNode } from 'react';
import type { AppStatus } from '#shared/contract/app.ts';
import { succeeds } from '../../api/act.ts';
import { useQuery } from '../../api/use-query.ts';
import { Button } from '../../components/Button.tsx';
import { EmptyState, Loaded, ScreenHeader, Section } from '../../components/Screen.tsx';
import { matchesWordStarts } from '../../text/word-match.ts';
import { GROUPS } from './groups.ts';
import type { SettingsSectionProps } from './sections.tsx';

const TITLES = Object.values(GROUPS).flatMap((sections) => Object.keys(sections));

function sectionProps(
  settings: SettingsSectionProps['settings'],
  status: AppStatus,
): SettingsSectionProps {
  const save: SettingsSectionProps['save'] = (change) => succeeds('settings.update', change);
  return {
    settings,
    status,
    save,
    field: (name) => ({ value: settings[name], onChange: (value) => save({ [name]: value }) }),
  };
}

/** Read from the page, so that every label, hint and choice can be found without being listed. */
function wordsIn(element: Node): string {
  return element.nodeValue ?? Array.from(element.childNodes, wordsIn).join(' ');
}

export function SettingsScreen(): ReactNode {
  const status = useQuery('app.status', {}).data;
  const page = useRef<HTMLDivElement>(null);
  const [{ typed, shown }, setFilter] = useState({ typed: '', shown: TITLES });
  const partNamed = (kind: 'group' | 'section', name: string): HTMLElement | null =>
    page.current?.querySelector(`[data-${kind}="${name}"]`) ?? null;
  const isShown = (group: string): boolean =>
    Object.keys(GROUPS[group] ?? {}).some((title) => shown.includes(title));

  function find(text: string): void {
    const matches = (title: string): boolean => {
      const section = partNamed('section', title);
      return !section || matchesWordStarts(text, wordsIn(section));
    };
    setFilter({ typed: text, shown: TITLES.filter(matches) });
    page.current?.scrollTo(0, 0);
  }

  function jumpTo(group: string): void {
    const part = partNamed('group', group);
    part?.focus({ preventScroll: true });
    page.current?.scrollTo(0, part?.offsetTop ?? 0);
  }

  return (
    <>
      <ScreenHeader title="Settings">
        <input
          type="search"
          className="input settings-find"
          aria-label="Find a setting"
          placeholder="Find a setting"
          value={typed}
          onChange={({ target }) => find(target.value)}
        />
      </ScreenHeader>
      <nav className="toolbar settings-index" aria-label="Groups of settings">
        {Object.keys(GROUPS).map((group) => (
          <Button key={group} isDisabled={!isShown(group)} onPress={() => jumpTo(group)}>
            {group}
          </Button>
        ))}
      </nav>
      <Loaded query={useQuery('settings.get', {})} what="the settings">
        {(settings) =>
          status && (
            <div ref={page} className="screen-body settings">
              {Object.entries(GROUPS).map(([group, sections]) => (
                <div key={group} data-group={group} tabIndex={-1} hidden={!isShown(group)}>
                  <p className="settings-group">{group}</p>
                  {Object.entries(sections).map(([title, Fields]) => (
                    <div key={title} data-section={title} hidden={!shown.includes(title)}>
                      <Section title={title}>
                        <Fields {...sectionProps(settings, status)} />
                      </Section>
                    </div>
                  ))}
                </div>
              ))}
              {shown.length === 0 && (
                <EmptyState icon={SearchX} title="No setting matches">
                  Each show has settings of its own, and file names and audio for a player are under
                  Device profiles.
                </EmptyState>
              )}
            </div>
          )
        }
      </Loaded>
    </>
  );
}
