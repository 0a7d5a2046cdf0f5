import type { SyntheticEvent } from 'react';
import { useTask } from './use-task.ts';

interface Submission {
  submit: (event?: SyntheticEvent) => void;
  isBusy: boolean;
  error: string | null;
}

/** Runs a form's work, ignores submits while it runs, and keeps the error for display. */
export function useSubmit(work: () => unknown): Submission {
  const { run, isBusy, error = null } = useTask();
  function submit(event?: SyntheticEvent): void {
    event?.preventDefault();
    if (!isBusy) void run(work);
  }
  return { submit, isBusy, error };
}
