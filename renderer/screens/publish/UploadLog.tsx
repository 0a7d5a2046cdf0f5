import { History } from 'lucide-react';
import type { ReactNode } from 'react';
import { describeError, type UploadRun } from '#shared/contract/extras/publish.ts';
import { plural } from '#shared/format.ts';
import type { Publication } from '#shared/publication.ts';
import { useQuery } from '../../api/use-query.ts';
import { Notice } from '../../components/Notice.tsx';
import { EmptyState, Loaded } from '../../components/Screen.tsx';
import { formatMoment } from '../../text/dates.ts';

function Run({ at, target, uploaded, skipped, removed, warnings, errors }: UploadRun): ReactNode {
  const details = [
    ...errors.map(describeError),
    ...warnings,
    ...uploaded.map((name) => `Uploaded ${name}`),
    ...removed.map((name) => `Removed ${name}`),
  ];
  const failure = errors[0]?.code === 'cancelled' ? 'Stopped' : 'Failed';
  return (
    <Notice tone={errors.length + warnings.length > 0 ? 'warning' : 'success'} details={details}>
      <strong>
        {errors.length > 0 ? failure : 'Done'} {formatMoment(at)}.
      </strong>{' '}
      {plural(uploaded.length, 'file')} uploaded to <bdi>{target}</bdi>, {skipped.length} unchanged.
    </Notice>
  );
}

export function UploadLog({ show }: { show: Publication }): ReactNode {
  const empty = (
    <EmptyState icon={History} title="Nothing uploaded yet">
      Each upload is listed here, with its files.
    </EmptyState>
  );
  return (
    <Loaded query={useQuery('publish.runs', { show: show.id })} what="the log" empty={empty}>
      {(runs) => (
        <div
          className="screen-body stack publication-body"
          role="log"
          aria-label="Uploads"
          tabIndex={0}
        >
          {runs.map((run) => (
            <Run key={run.at} {...run} />
          ))}
        </div>
      )}
    </Loaded>
  );
}
