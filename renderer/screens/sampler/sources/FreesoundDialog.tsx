import { ChevronLeft, ChevronRight, Search } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import type { ValidInputOf } from '#shared/contract/index.ts';
import {
  MAX_FREESOUND_PICKS,
  type FreesoundSound,
  type SearchOptions,
} from '#shared/contract/extras/sounds.ts';
import { formatDuration, plural } from '#shared/format.ts';
import { act } from '../../../api/act.ts';
import { core } from '../../../api/core.ts';
import { useQuery } from '../../../api/use-query.ts';
import { Button, IconButton } from '../../../components/Button.tsx';
import { Notice } from '../../../components/Notice.tsx';
import { SelectField } from '../../../components/forms/fields.tsx';
import { FormDialog, openDialog, Sheet } from '../../../components/overlays/Dialog.tsx';
import { FreesoundKey } from './FreesoundKey.tsx';
import { SoundList, type SoundRow } from './SoundList.tsx';
import { addLabel, SourceJobBar, useAdding, type SourceProps } from './adding.tsx';
import { useSoundPreview } from './use-sound-preview.ts';

const LICENSES = { any: 'Any', commercial: 'Commercial use allowed', cc0: 'Free for any use' };
const LENGTHS = [
  { value: '', label: 'Any' },
  ...[2, 10, 60].map((seconds) => ({
    value: String(seconds),
    label: `Up to ${formatDuration(seconds)}`,
  })),
];
const ORDERS = {
  score: 'Best match',
  downloads_desc: 'Most downloaded',
  rating_desc: 'Best rated',
  created_desc: 'Newest',
};

const NO_SEARCH: ValidInputOf<'freesound.search'> = {
  words: '',
  page: 1,
  license: 'any',
  longestSeconds: null,
  sort: 'score',
};

function rowOf({ id, name, author, seconds, license }: FreesoundSound): SoundRow {
  const length =
    seconds !== null && (seconds < 10 ? `${seconds.toFixed(1)} s` : formatDuration(seconds));
  const detail = (
    <>
      by <bdi>{author}</bdi>
      {length && ` · ${length}`}
    </>
  );
  const aside = (
    <>
      <b>{license.name}</b>
      {license.terms}
    </>
  );
  return { id, name, detail, aside };
}

function FreesoundSearch({ packId, onAdded }: SourceProps): ReactNode {
  const [words, setWords] = useState('');
  const [picked, setPicked] = useState<ReadonlySet<string>>(new Set());
  // A key has a quota, so typing sends nothing. Only Search, a filter or a page turn does.
  const [request, setRequest] = useState(NO_SEARCH);
  const query = useQuery('freesound.search', request.words === '' ? null : request);
  const { data: results, error } = query;
  const refine = (change: Partial<typeof request>): void =>
    setRequest({ ...request, page: 1, ...change });
  function search(): void {
    if (words.trim() === '') return;
    if (words === request.words && request.page === 1) query.reload();
    else refine({ words });
  }
  function turnTo(page: number): void {
    if (page === request.page) query.reload();
    else refine({ page, words: query.input?.words ?? '' });
  }
  const preview = useSoundPreview();
  const report = useAdding(packId, 'freesound');
  async function add(): Promise<void> {
    if (picked.size > MAX_FREESOUND_PICKS)
      throw new Error(`Add at most ${MAX_FREESOUND_PICKS} sounds at a time.`);
    preview.stop();
    await report(core.call('freesound.addToPack', { packId, ids: [...picked] }));
    onAdded();
  }
  return (
    <FormDialog
      wide
      title="Freesound"
      submitLabel={addLabel(picked.size)}
      canSubmit={picked.size > 0}
      onSubmit={add}
    >
      <div className="row">
        <input
          type="search"
          className="input grow"
          aria-label="Search Freesound"
          placeholder="Such as rain, kick drum or tape hiss"
          maxLength={500}
          autoFocus
          value={words}
          onChange={({ target }) => setWords(target.value)}
          onKeyDown={(event) => {
            if (event.key !== 'Enter' || event.nativeEvent.isComposing) return;
            event.preventDefault();
            search();
          }}
        />
        <Button icon={Search} isDisabled={words.trim() === ''} onPress={search}>
          Search
        </Button>
      </div>
      <div className="row wrap spaced">
        <SelectField
          inline
          label="Licence"
          options={LICENSES}
          value={request.license}
          onChange={(license: SearchOptions['license']) => refine({ license })}
        />
        <SelectField
          inline
          label="Length"
          options={LENGTHS}
          value={String(request.longestSeconds ?? '')}
          onChange={(value: string) => refine({ longestSeconds: Number(value) || null })}
        />
        <SelectField
          inline
          label="Order"
          options={ORDERS}
          value={request.sort}
          onChange={(sort: SearchOptions['sort']) => refine({ sort })}
        />
      </div>
      {(error ?? preview.error) && <Notice tone="error">{error ?? preview.error}</Notice>}
      {results && (
        <SoundList
          rows={results.sounds.map(rowOf)}
          picked={picked}
          onPick={setPicked}
          playing={preview.playing}
          onPlay={(id) => preview.toggle(id, { id })}
        >
          <span className="muted small push" role="status">
            {plural(results.total, 'sound')}
            {results.pages > 1 && `, page ${results.page} of ${results.pages.toLocaleString('en')}`}
          </span>
          <IconButton
            icon={ChevronLeft}
            label="Previous page"
            isDisabled={results.page <= 1}
            onPress={() => turnTo(results.page - 1)}
          />
          <IconButton
            icon={ChevronRight}
            label="Next page"
            isDisabled={results.page >= results.pages}
            onPress={() => turnTo(results.page + 1)}
          />
        </SoundList>
      )}
      <div className="row small sound-foot">
        <span className="muted">Sounds come as MP3 previews, with their credits.</span>
        <Button
          variant="link"
          onPress={() => openDialog((close) => <FreesoundKey onSaved={() => close()} />)}
        >
          Change the key
        </Button>
        <Button variant="link" onPress={() => act('freesound.setKey', { key: null })}>
          Forget the key
        </Button>
        <SourceJobBar subject="freesound" />
        <SourceJobBar kind="sampler" subject={packId} />
      </div>
    </FormDialog>
  );
}

export function FreesoundDialog(props: SourceProps): ReactNode {
  const { data, error } = useQuery('freesound.status', {});
  if (data?.hasKey) return <FreesoundSearch {...props} />;
  if (data?.isOn) return <FreesoundKey />;
  return (
    <Sheet title="Freesound">
      {error && <Notice tone="error">{error}</Notice>}
      {data && <p>Freesound is off. Enter its URL in Settings.</p>}
    </Sheet>
  );
}
