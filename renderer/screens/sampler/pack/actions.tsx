import { useState, type ReactNode } from 'react';
import type { SourceFailure } from '#shared/contract/extras/sampler.ts';
import { plural } from '#shared/format.ts';
import { compareNames } from '#shared/devices/play-order.ts';
import type { Pack, Sample } from '#shared/sampler/pack.ts';
import { reportError, succeeds } from '../../../api/act.ts';
import { core } from '../../../api/core.ts';
import { withPaths } from '../../../api/files.ts';
import { SelectField } from '../../../components/forms/fields.tsx';
import { FormDialog } from '../../../components/overlays/Dialog.tsx';
import { askFolder, askText, confirm } from '../../../components/overlays/prompts.tsx';
import { navigate } from '../../../state/navigation.ts';
import { toast, toastError } from '../../../state/toasts.ts';
import { groupStart, slotsIn, type Board } from './board.ts';

export const describeFailure = ({ source, message }: SourceFailure): string =>
  message.includes(source) ? message : `${source}: ${message}`;

export function announceAdded(count: number, problems: readonly string[]): void {
  const message = `Added ${plural(count, 'sound')}.`;
  if (problems.length === 0) toast(message);
  else toastError(`${message} ${problems.length} could not be added.`, problems);
}

async function addPaths(packId: string, paths: string[], slot?: number): Promise<void> {
  const sources = paths.map((path) => ({ path }));
  const { sampleIds, errors } = await core.call('packs.addFiles', { packId, sources, slot });
  announceAdded(sampleIds.length, errors.map(describeFailure));
}

export async function addFiles(
  packId: string,
  files: readonly File[],
  slot?: number,
): Promise<void> {
  if (files.length === 0) return;
  // A drop or a picker gives them in any order.
  const inOrder = files.toSorted((a, b) => compareNames(a.name, b.name));
  await withPaths(inOrder, (paths) => addPaths(packId, paths, slot)).catch(reportError);
}

export function addFolder(packId: string): Promise<void> {
  return askFolder({
    title: 'Add a folder of sounds',
    action: 'Add',
    submit: (path) => addPaths(packId, [path]),
  });
}

export async function removeSamples(
  packId: string,
  samples: readonly Pick<Sample, 'id' | 'name'>[],
): Promise<boolean> {
  const sampleIds = [...new Set(samples.map(({ id }) => id))];
  const agreed = await confirm({
    title: `Remove ${sampleIds.length === 1 ? `“${samples[0]?.name ?? ''}”` : plural(sampleIds.length, 'sound')} from the pack?`,
    body: "The pack's copy and its edits are deleted. The original stays where it is.",
    action: 'Remove',
  });
  return agreed && succeeds('packs.removeSamples', { packId, sampleIds });
}

export function renameSample(
  packId: string,
  { id: sampleId, name: initial }: Sample,
): Promise<void> {
  const submit = (name: string): Promise<unknown> =>
    core.call('packs.editSample', { packId, sampleId, name });
  return askText({ title: 'Rename the sound', label: 'Name', action: 'Rename', initial, submit });
}

export async function deletePack({ id: packId, name }: Pack): Promise<void> {
  const agreed = await confirm({
    title: `Delete “${name}”?`,
    body: 'The pack’s copies of the sounds and all edits are deleted. The originals, exported folders and cards stay as they are.',
    action: 'Delete',
  });
  if (agreed && (await succeeds('packs.delete', { packId }))) navigate('sampler');
}

export function MoveDialog(props: {
  board: Board;
  noun: string;
  from: number;
  close: (slot: number) => void;
}): ReactNode {
  const { board, noun, from, close } = props;
  const [slot, setSlot] = useState(from);
  const start = groupStart(board, slot);
  const choose = (value: string): void => setSlot(Number(value));
  return (
    <FormDialog title="Move to another slot" submitLabel="Move" onSubmit={() => close(slot)}>
      {board.view !== 'single' && (
        <SelectField
          label={noun}
          value={String(start)}
          onChange={choose}
          options={Array.from({ length: board.count / board.groupSize }, (_, at) => ({
            value: String(at * board.groupSize),
            label: board.groupOf(at * board.groupSize),
          }))}
        />
      )}
      <SelectField
        label="Slot"
        hint="A sound that is there changes places with this one."
        value={String(slot)}
        onChange={choose}
        options={slotsIn(board, start).map((each) => ({
          value: String(each),
          label: `${board.labelOf(each)}: ${board.tiles.get(each)?.title ?? 'free'}`,
        }))}
      />
    </FormDialog>
  );
}
