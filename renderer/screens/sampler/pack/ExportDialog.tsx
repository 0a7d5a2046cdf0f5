import { useEffect, useState, type ReactNode } from 'react';
import type { ExportReport } from '#shared/contract/extras/sampler.ts';
import { formatBytes, plural } from '#shared/format.ts';
import { layOutPack } from '#shared/sampler/layout.ts';
import type { Pack } from '#shared/sampler/pack.ts';
import { samplerSpec } from '#shared/sampler/specs.ts';
import { act } from '../../../api/act.ts';
import { cancelJobs } from '../../../api/cancel-jobs.ts';
import { bridge, core } from '../../../api/core.ts';
import { Button } from '../../../components/Button.tsx';
import { JobBar } from '../../../components/JobBar.tsx';
import { Notice } from '../../../components/Notice.tsx';
import { TextField } from '../../../components/forms/fields.tsx';
import { FormDialog, Sheet } from '../../../components/overlays/Dialog.tsx';
import { unquotePath } from '../../../components/overlays/prompts.tsx';
import { useJob } from '../../../state/progress.ts';
import { formatLength } from '../../../text/time.ts';
import { describeFormat } from '../devices.tsx';
import { Limits, Warnings } from './Limits.tsx';
import { describeFailure } from './actions.tsx';

const SAMPLE_BYTES = { s16: 2, s24: 3, f32: 4 };

export function ExportDialog({ pack }: { pack: Pack }): ReactNode {
  const [out, setOut] = useState('');
  const [report, setReport] = useState<ExportReport>();
  const job = useJob('sampler', pack.id);
  useEffect(() => () => void cancelJobs(pack.id, 'sampler'), [pack.id]);
  if (report) {
    const { files, folder, errors, warnings } = report;
    return (
      <Sheet title="Export">
        <Notice
          tone={errors.length > 0 ? 'error' : 'success'}
          details={errors.map(describeFailure)}
        >
          Exported {plural(files.length, 'file')} to {folder}
          {errors.length > 0 && `, with ${plural(errors.length, 'problem')}`}.
        </Notice>
        <Warnings warnings={warnings} />
      </Sheet>
    );
  }
  const spec = samplerSpec(pack.device);
  const { sampleRate, channels, encoding } = spec.format;
  const layout = layOutPack(pack);
  const frames = layout.placed.reduce((sum, file) => sum + file.frames, 0);
  const folder = unquotePath(out);
  return (
    <FormDialog
      title="Export"
      submitLabel="Export"
      canSubmit={folder !== ''}
      onSubmit={async () =>
        setReport(await core.call('packs.export', { packId: pack.id, out: folder }))
      }
    >
      <p>
        {plural(layout.placed.length, 'file')} for the {spec.name} ({describeFormat(spec)}):{' '}
        {formatLength(frames / sampleRate)}, about{' '}
        {formatBytes(frames * channels * SAMPLE_BYTES[encoding])}.
      </p>
      <Limits packId={pack.id} layout={layout} />
      <TextField
        label="Full path of the folder"
        hint="Existing files stay, and the pack’s sounds go into the free slots."
        value={out}
        onChange={setOut}
        autoFocus
      />
      {bridge && (
        <div className="row">
          <Button
            onPress={async () =>
              setOut((await act('app.chooseFolder', { title: 'Export to' })) ?? out)
            }
          >
            Choose a folder…
          </Button>
        </div>
      )}
      <JobBar job={job} />
    </FormDialog>
  );
}
