import '../sampler.css';
import {
  ArrowLeft,
  FileArchive,
  FileAudio,
  Globe,
  FolderOpen,
  FolderOutput,
  Headphones,
  MemoryStick,
  Plus,
  Podcast,
  Settings2,
  Trash2,
} from 'lucide-react';
import { useMemo, useRef, useState, type ReactNode } from 'react';
import { plural } from '#shared/format.ts';
import { layOutPack } from '#shared/sampler/layout.ts';
import type { Pack } from '#shared/sampler/pack.ts';
import { samplerSpec } from '#shared/sampler/specs.ts';
import { act } from '../../../api/act.ts';
import { bridge } from '../../../api/core.ts';
import { useQuery } from '../../../api/use-query.ts';
import { Button, IconButton } from '../../../components/Button.tsx';
import { Notice } from '../../../components/Notice.tsx';
import { Loaded, ScreenHeader } from '../../../components/Screen.tsx';
import { openDialog } from '../../../components/overlays/Dialog.tsx';
import { MenuButton, type Action } from '../../../components/overlays/Menu.tsx';
import { navigate } from '../../../state/navigation.ts';
import { formatLength } from '../../../text/time.ts';
import { CopyDialog } from '../card/CopyDialog.tsx';
import { PackPreview } from '../card/Preview.tsx';
import { describeFormat, groupNoun } from '../devices.tsx';
import { addEpisode } from '../episode/EpisodeDialog.tsx';
import { CatalogueDialog } from '../sources/CatalogueDialog.tsx';
import { FreesoundDialog } from '../sources/FreesoundDialog.tsx';
import { ExportDialog } from './ExportDialog.tsx';
import { Limits } from './Limits.tsx';
import { OptionsDialog } from './OptionsDialog.tsx';
import { SamplePanel } from './SamplePanel.tsx';
import { SlotBoard } from './SlotBoard.tsx';
import { addFiles, addFolder, deletePack } from './actions.tsx';
import { boardOf } from './board.ts';
import { saveEdits } from './saving.ts';

function AddMenu({ packId }: { packId: string }): ReactNode {
  const picker = useRef<HTMLInputElement>(null);
  const addFrom = (Source: typeof CatalogueDialog): unknown =>
    openDialog((close) => <Source packId={packId} onAdded={close} />);
  const actions: Action[] = [
    { label: 'From an episode…', icon: Podcast, run: () => addEpisode(packId) },
    { label: 'Files…', icon: FileAudio, run: () => picker.current?.click() },
    { label: 'A folder…', icon: FolderOpen, run: () => addFolder(packId) },
    { label: 'A sample pack…', icon: FileArchive, run: () => addFrom(CatalogueDialog) },
    { label: 'From Freesound…', icon: Globe, run: () => addFrom(FreesoundDialog) },
  ];
  return (
    <>
      <MenuButton label="Add sounds" icon={Plus} actions={actions}>
        Add
      </MenuButton>
      <input
        ref={picker}
        type="file"
        multiple
        hidden
        onChange={({ target }) => {
          void addFiles(packId, Array.from(target.files ?? []));
          target.value = '';
        }}
      />
    </>
  );
}

function OpenPack({ pack }: { pack: Pack }): ReactNode {
  const { id: packId, samples, options } = pack;
  const spec = samplerSpec(pack.device);
  const layout = useMemo(() => layOutPack(pack), [pack]);
  const board = useMemo(() => boardOf(pack, layout), [pack, layout]);
  const [editedId, edit] = useState<string>();
  const edited = samples.find(({ id }) => id === editedId);
  const isEmpty = samples.length === 0;
  const usage =
    board.count === Infinity
      ? plural(samples.length, 'sound')
      : `${board.tiles.size} of ${plural(board.count, 'slot')} used`;

  /** The dialog gets the pack with the very last edit in it. */
  const openWithPack =
    (View: (props: { pack: Pack; close: () => void }) => ReactNode) => async () => {
      await saveEdits();
      const saved = await act('packs.get', { packId });
      if (saved) await openDialog((close) => <View pack={saved} close={close} />);
    };
  return (
    <div
      className="pane pack"
      onDragOver={(event) => event.dataTransfer.types.includes('Files') && event.preventDefault()}
      onDrop={(event) => {
        if (event.isDefaultPrevented()) return;
        event.preventDefault();
        void addFiles(packId, Array.from(event.dataTransfer.files));
      }}
    >
      <ScreenHeader
        title={pack.name}
        subtitle={spec.name}
        lead={<IconButton icon={ArrowLeft} label="All packs" onPress={() => navigate('sampler')} />}
      >
        <AddMenu packId={packId} />
        <Button icon={Headphones} isDisabled={isEmpty} onPress={openWithPack(PackPreview)}>
          Preview
        </Button>
        <Button
          icon={FolderOutput}
          variant={spec.noCard ? 'primary' : 'plain'}
          isDisabled={isEmpty}
          onPress={openWithPack(ExportDialog)}
        >
          Export
        </Button>
        {spec.noCard === undefined && (
          <Button
            icon={MemoryStick}
            variant="primary"
            isDisabled={isEmpty}
            onPress={openWithPack(CopyDialog)}
          >
            Copy to card
          </Button>
        )}
        <MenuButton
          label="Pack actions"
          actions={[
            { label: 'Options…', icon: Settings2, run: openWithPack(OptionsDialog) },
            { label: 'Delete the pack…', icon: Trash2, danger: true, run: () => deletePack(pack) },
          ]}
        />
      </ScreenHeader>
      <p className="muted small pack-facts">
        {usage} · {describeFormat(spec)}
      </p>
      <div className="screen-notices">
        {isEmpty && (
          <Notice>
            Drop {bridge ? 'files, folders' : 'files'} or ZIP archives on the slots, or press Add
            for an episode, a folder or Freesound.
          </Notice>
        )}
        {options.join && !isEmpty && (
          <Notice>
            Joined in this order into{' '}
            {layout.placed
              .map(
                ({ path, frames, markers }) =>
                  `${path} (${formatLength(frames / spec.format.sampleRate)}, ${plural(markers.length, 'marker')})`,
              )
              .join(', ')}
            .
          </Notice>
        )}
        <Limits packId={packId} layout={layout} />
      </div>
      <SlotBoard packId={packId} board={board} noun={groupNoun(spec)} onEdit={edit} />
      {edited && (
        <SamplePanel key={edited.id} pack={pack} sample={edited} close={() => edit(undefined)} />
      )}
    </div>
  );
}

export function PackView({ packId }: { packId: string }): ReactNode {
  const query = useQuery('packs.get', { packId });
  return (
    <Loaded query={query} what="the pack">
      {(pack) => <OpenPack pack={pack} />}
    </Loaded>
  );
}
