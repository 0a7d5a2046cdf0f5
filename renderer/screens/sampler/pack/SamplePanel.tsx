import { CopyCheck, Undo2, X } from 'lucide-react';
import { useEffect, useRef, useState, type ReactNode } from 'react';
import { plural } from '#shared/format.ts';
import type { Edit, Pack, Sample } from '#shared/sampler/pack.ts';
import { act, succeeds } from '../../../api/act.ts';
import { Button, IconButton } from '../../../components/Button.tsx';
import { confirm } from '../../../components/overlays/prompts.tsx';
import { toast } from '../../../state/toasts.ts';
import { SoundEditor } from '../editor/SoundEditor.tsx';
import { saveEdits, saveSoon } from './saving.ts';

async function applyToAll(
  pack: Pack,
  sampleId: string,
  { semitones, tempo, normalize, markers }: Edit,
): Promise<void> {
  const others = pack.samples.filter(({ id }) => id !== sampleId);
  const agreed = await confirm({
    title: `Treat ${plural(others.length, 'other sound')} the same way?`,
    body: 'They get this pitch, tempo, normalising and kind of markers. Their selections, fades and markers placed by hand stay.',
    action: 'Apply',
    danger: false,
  });
  if (!agreed) return;
  for (const { id, edit: own } of others) {
    const keepsMarkers = markers.mode === 'manual' || own.markers.mode === 'manual';
    const edit = { ...own, semitones, tempo, normalize, ...(!keepsMarkers && { markers }) };
    if (!(await succeeds('packs.editSample', { packId: pack.id, sampleId: id, edit }))) return;
  }
  toast(`Changed ${plural(others.length, 'sound')}.`);
}

/** The core searches the saved region, so transients are fetched again when the region changes. */
function useTransients(packId: string, { id: sampleId, edit }: Sample): number[] | undefined {
  const [found, setFound] = useState<number[]>();
  const region = edit.markers.mode === 'transients' ? `${edit.from}-${edit.to ?? ''}` : null;
  useEffect(() => {
    if (region === null) return;
    let isWanted = true;
    void act('packs.findTransients', { packId, sampleId }).then(
      (times) => isWanted && setFound(times),
    );
    return () => {
      isWanted = false;
    };
  }, [packId, sampleId, region]);
  return found;
}

interface SamplePanelProps {
  pack: Pack;
  sample: Sample;
  close: () => void;
}

/** Saves as it goes. */
export function SamplePanel({ pack, sample, close }: SamplePanelProps): ReactNode {
  const [packId, sampleId] = [pack.id, sample.id];
  const [opened] = useState(sample.edit);
  const [edit, setEdit] = useState(opened);
  const saved = useRef(opened);
  const transients = useTransients(packId, sample);
  useEffect(() => {
    if (edit !== saved.current) saveSoon({ packId, sampleId, edit });
    saved.current = edit;
  }, [packId, sampleId, edit]);
  useEffect(() => () => void saveEdits(), []);
  return (
    <section className="column sample-panel" aria-label="Editor">
      <div className="row">
        <h2 className="truncate" dir="auto">
          {sample.name}
        </h2>
        <div className="row push">
          {pack.samples.length > 1 && (
            <Button
              variant="quiet"
              icon={CopyCheck}
              onPress={() => applyToAll(pack, sampleId, edit)}
            >
              Apply to all…
            </Button>
          )}
          <Button
            variant="quiet"
            icon={Undo2}
            isDisabled={edit === opened}
            onPress={() => setEdit(opened)}
          >
            Revert
          </Button>
          <IconButton icon={X} label="Close the editor" onPress={close} />
        </div>
      </div>
      <SoundEditor
        soundRef={{ packId, sampleId }}
        edit={edit}
        setEdit={setEdit}
        cues={sample.cues}
        transients={transients}
      />
    </section>
  );
}
