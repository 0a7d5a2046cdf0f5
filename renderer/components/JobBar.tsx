import type { ReactNode } from 'react';
import type { Job } from '#shared/contract/jobs.ts';
import { act } from '../api/act.ts';
import { Button } from './Button.tsx';
import { Progress } from './Progress.tsx';

/** For a dialog, which hides the status bar. */
export function JobBar({ job }: { job: Job | undefined }): ReactNode {
  if (!job) return null;
  return (
    <div className="row job-bar">
      <span className="muted truncate" role="status">
        {job.title}…
      </span>
      <Progress label={job.title} fraction={job.fraction} />
      <Button onPress={() => act('jobs.cancel', { jobId: job.id })}>Stop</Button>
    </div>
  );
}
