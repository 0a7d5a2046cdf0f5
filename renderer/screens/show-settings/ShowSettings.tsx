import './show-settings.css';
import type { ComponentType, ReactNode } from 'react';
import type { Show } from '#shared/contract/library.ts';
import { succeeds } from '../../api/act.ts';
import { useQuery } from '../../api/use-query.ts';
import { Section } from '../../components/Screen.tsx';
import { openDialog, Sheet } from '../../components/overlays/Dialog.tsx';
import { RepeatSection } from '../repeats/RepeatLinks.tsx';
import { ShowUpkeep } from '../upkeep/UpkeepSettings.tsx';
import { StreamingSection } from '../value/Streaming.tsx';
import { EditsSection } from './EditsSection.tsx';
import { LoginSection, RefreshSection, TagSection, type ShowSectionProps } from './sections.tsx';

/** Each section saves its own changes. */
const SHOW_SECTIONS: Record<string, ComponentType<ShowSectionProps>> = {
  Refreshing: RefreshSection,
  Tags: TagSection,
  'Skipping and speed': EditsSection,
  Repeats: RepeatSection,
  'Streaming sats': StreamingSection,
  Login: LoginSection,
  'Automatic downloads and clean-up': ShowUpkeep,
};

function ShowSettings({ opened }: { opened: Show }): ReactNode {
  const show = useQuery('shows.list', {}).data?.find(({ id }) => id === opened.id) ?? opened;
  const save: ShowSectionProps['save'] = (change) =>
    succeeds('shows.configure', { showId: show.id, ...change });
  return (
    <Sheet title={`Settings: ${show.title}`} wide>
      <div className="show-settings">
        {Object.entries(SHOW_SECTIONS).map(([title, Fields]) => (
          <Section key={title} title={title}>
            <Fields show={show} save={save} />
          </Section>
        ))}
      </div>
    </Sheet>
  );
}

export function openShowSettings(show: Show): void {
  void openDialog(() => <ShowSettings opened={show} />);
}
