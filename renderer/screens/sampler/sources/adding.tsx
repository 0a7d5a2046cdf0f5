import { useEffect, useRef, type ReactNode } from 'react';
import type { JobKind } from '#shared/contract/jobs.ts';
import type { SoundsAdded } from '#shared/contract/extras/sounds.ts';
import { plural } from '#shared/format.ts';
import { cancelJobs } from '../../../api/cancel-jobs.ts';
import { Button } from '../../../components/Button.tsx';
import { Progress } from '../../../components/Progress.tsx';
import { useJob } from '../../../state/progress.ts';
import { announceAdded } from '../pack/actions.tsx';

export interface SourceProps {
  packId: string;
  onAdded: () => void;
}

export function addLabel(count: number): string {
  return count === 0 ? 'Add sounds' : `Add ${plural(count, 'sound')}`;
}

/** Gives a function that waits for an addition and reports on it. Closing the dialog stops its work. */
export function useAdding(
  packId: string,
  subject: string,
): (adding: Promise<SoundsAdded>) => Promise<void> {
  const isAdding = useRef(false);
  useEffect(
    () => () => {
      void cancelJobs(subject, 'sounds');
      if (isAdding.current) void cancelJobs(packId, 'sampler');
    },
    [packId, subject],
  );
  return async (adding) => {
    isAdding.current = true;
    const { added, problems } = await adding.finally(() => (isAdding.current = false));
    announceAdded(added, problems);
  };
}

export function SourceJobBar({
  subject,
  kind = 'sounds',
}: {
  subject: string;
  kind?: JobKind;
}): ReactNode {
  const job = useJob(kind, subject);
  if (!job) return null;
  return (
    <div className="row grow sound-job">
      <span className="muted small truncate">{job.detail ?? job.title}</span>
      <Progress label={job.title} fraction={job.fraction} />
      <Button variant="link" onPress={() => cancelJobs(subject, kind)}>
        Stop
      </Button>
    </div>
  );
}
