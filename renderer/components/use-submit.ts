import type { SyntheticEvent } from 'react';
import { useTask } from './use-task.ts';

interface Submission {
  submit: (event?: SyntheticEvent) => void;
  isBusy: boolean;
  error: string | null;
}

/** Runs a form's work once at a time, and keeps what it throws for showing in place. */
export function useSubmit(work: () => unknown): Submission {
  const { run, isBusy, error = null } = useTask();
  function submit(event?: SyntheticEvent): void {
    event?.preventDefault();
    if (!isBusy) void run(work);
  }
  return { submit, isBusy, error };
}
