import { useState, type SyntheticEvent } from 'react';
import { messageOf } from '#shared/errors.ts';
import { isCancellation } from '../api/act.ts';

interface Submission {
  submit: (event?: SyntheticEvent) => void;
  isBusy: boolean;
  error: string | null;
}

/** Runs a form's work once at a time, and keeps what it throws for showing in place. */
export function useSubmit(work: () => unknown): Submission {
  const [isBusy, setBusy] = useState(false);
  const [error, setError] = useState<string | null>(null);
  async function run(): Promise<void> {
    setBusy(true);
    setError(null);
    try {
      await work();
    } catch (failure) {
      if (!isCancellation(failure)) setError(messageOf(failure));
    }
    setBusy(false);
  }
  function submit(event?: SyntheticEvent): void {
    event?.preventDefault();
    if (!isBusy) void run();
  }
  return { submit, isBusy, error };
}
