import { useState, type Dispatch, type ReactNode, type SetStateAction } from 'react';
import type { OpenSound, SoundRef } from '#shared/contract/extras/waveform.ts';
import { plural } from '#shared/format.ts';
import type { Edit } from '#shared/sampler/pack.ts';
import { useQuery } from '../../../api/use-query.ts';
import { ErrorState, Loaded } from '../../../components/Screen.tsx';
import { AmountField } from '../../../components/forms/ParsedField.tsx';
import { SelectField, Toggle, type Controlled } from '../../../components/forms/fields.tsx';
import { formatLength } from '../../../text/time.ts';
import { WaveEditor } from './WaveEditor.tsx';
import { activeMarkers } from './cut.ts';
import { cutOf, withCut } from './edit.ts';
import { useWaveform } from './use-waveform.ts';

const MODES = {
  source: 'Its own cue points',
  none: 'None',
  grid: 'A grid',
  transients: 'Transients',
  manual: 'Placed by hand',
};
const GRID_SECONDS = 2;

interface SoundEditorProps {
  edit: Edit;
  setEdit: Dispatch<SetStateAction<Edit>>;
  cues?: readonly number[];
  /** Absent where they are not known yet. */
  transients?: readonly number[];
}

/** Reports only values within the limits, and shows an error for the others. */
function Amount(
  field: Controlled<number> & { label: string; min: number; max: number },
): ReactNode {
  const { label, value, min, max } = field;
  const [refused, setRefused] = useState<{ value: number | null }>();
  function change(next: number | null): void {
    const fits = next !== null && next >= min && next <= max;
    setRefused(fits ? undefined : { value: next });
    if (fits) field.onChange(next);
  }
  return (
    <div onBlur={() => setRefused(undefined)}>
      <AmountField
        label={label}
        value={refused ? refused.value : value}
        error={refused && `${min} to ${max}`}
        onChange={change}
      />
    </div>
  );
}

function Opened({
  sound,
  edit,
  setEdit,
  cues = [],
  transients,
}: SoundEditorProps & { sound: OpenSound }): ReactNode {
  const { waveform, error, retry } = useWaveform(sound.key, null);
  if (error !== null)
    return <ErrorState title="Could not read the waveform" message={error} retry={retry} />;
  if (!waveform) return <div className="loading" />;
  if (waveform.seconds === 0) return <p role="alert">This file holds no audio.</p>;
  const source = { seconds: waveform.seconds, cues, transients: transients ?? [] };
  const cut = cutOf(edit, source);
  const change = (changes: Partial<Edit>): void => setEdit((now) => ({ ...now, ...changes }));
  function setMode(mode: Edit['markers']['mode']): void {
    if (mode === 'grid') change({ markers: { mode, seconds: GRID_SECONDS } });
    else change({ markers: mode === 'manual' ? { mode, times: cut.markers } : { mode } });
  }
  const { markers } = edit;
  return (
    <>
      <WaveEditor
        sound={sound}
        waveform={waveform}
        seconds={source.seconds}
        cut={cut}
        setCut={(next) => setEdit((now) => withCut(now, source, next))}
      />
      <div className="editor-fields">
        <SelectField label="Markers" value={markers.mode} options={MODES} onChange={setMode} />
        {markers.mode === 'grid' && (
          <Amount
            label="Every (s)"
            value={markers.seconds}
            min={0.01}
            max={3600}
            onChange={(seconds) => change({ markers: { mode: 'grid', seconds } })}
          />
        )}
        <Amount
          label="Semitones"
          value={edit.semitones}
          min={-24}
          max={24}
          onChange={(semitones) => change({ semitones })}
        />
        <Amount
          label="Tempo (×)"
          value={edit.tempo}
          min={0.25}
          max={4}
          onChange={(tempo) => change({ tempo })}
        />
        <div className="editor-toggle">
          <Toggle
            label="Normalise"
            value={edit.normalize}
            onChange={(normalize: boolean) => change({ normalize })}
          />
        </div>
        <p className="muted small editor-help">
          <strong>
            Comes out as {formatLength((cut.end - cut.start) / edit.tempo)}
            {markers.mode === 'transients' && !transients
              ? ''
              : `, with ${plural(activeMarkers(cut).length, 'marker')}`}
            .
          </strong>{' '}
          Pitch, tempo and level are heard in the preview.
        </p>
      </div>
    </>
  );
}

export function SoundEditor({
  soundRef,
  ...props
}: SoundEditorProps & { soundRef: SoundRef }): ReactNode {
  const query = useQuery('waveform.open', { sound: soundRef });
  return (
    <div className="stack sound-editor">
      <Loaded query={query} what="the sound">
        {(sound) => <Opened key={sound.key} sound={sound} {...props} />}
      </Loaded>
    </div>
  );
}
