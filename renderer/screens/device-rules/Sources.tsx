import type { ReactNode } from 'react';
import type { RulesPreview } from '#shared/contract/devices.ts';
import type { Show } from '#shared/contract/library.ts';
import type { DeviceRules } from '#shared/devices/rules.ts';
import { useQuery } from '../../api/use-query.ts';
import { PickList } from '../../components/forms/PickList.tsx';
import type { Controlled } from '../../components/forms/fields.tsx';
import { ShowPicker } from './ShowPicker.tsx';

export type SourceIds = Pick<DeviceRules, 'showIds' | 'tags' | 'playlistIds'>;

export const NO_SOURCES: SourceIds = { showIds: [], tags: [], playlistIds: [] };

export const namesSources = ({ showIds, tags, playlistIds }: SourceIds): boolean =>
  showIds.length + tags.length + playlistIds.length > 0;

/** The value is null for all shows. */
interface SourcesProps extends Controlled<SourceIds | null> {
  shows: readonly Show[];
  amounts: RulesPreview['byShow'] | undefined;
}

/** Where a device's episodes come from. */
export function Sources({ shows, amounts, value, onChange }: SourcesProps): ReactNode {
  const playlists = useQuery('playlists.list', {}).data;
  const tags = [...new Set(shows.flatMap((show) => show.tags))].sort();
  const ids = value ?? NO_SOURCES;
  return (
    <div className="split rules-sources">
      <ShowPicker
        shows={shows}
        amounts={amounts}
        value={value?.showIds ?? null}
        onChange={(showIds) => onChange(showIds && { ...ids, showIds })}
      />
      <div className="stack">
        {tags.length + ids.tags.length > 0 && (
          <PickList
            legend="Tags"
            empty="Tag a show in its settings."
            options={tags.map((tag) => ({ value: tag, label: tag }))}
            value={ids.tags}
            onChange={(picked) => onChange({ ...ids, tags: picked })}
          />
        )}
        <PickList
          legend="Playlists"
          empty="You have no playlists."
          options={playlists?.map(({ id, name }) => ({ value: id, label: name }))}
          goneLabel="A playlist that is gone"
          value={ids.playlistIds}
          onChange={(playlistIds) => onChange({ ...ids, playlistIds })}
        />
      </div>
    </div>
  );
}
