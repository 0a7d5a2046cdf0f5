import { useRef, useState } from 'react';
import { messageOf } from '#shared/errors.ts';
import { isCancellation } from '../../api/act.ts';

export interface Task<Result> {
  result?: Result;
  error?: string;
  isBusy: boolean;
  run: (work: () => Result | Promise<Result>) => Promise<void>;
}

/** The outcome of the latest run. A cancelled run has neither result nor error. */
export function useTask<Result>(): Task<Result> {
  const [state, setState] = useState<Omit<Task<Result>, 'run'>>({ isBusy: false });
  const latest = useRef(0);
  async function run(work: () => Result | Promise<Result>): Promise<void> {
    const serial = ++latest.current;
    setState({ isBusy: true });
    const outcome = await new Promise<Result>((resolve) => resolve(work())).then(
      (result) => ({ result }),
      (error: unknown) => (isCancellation(error) ? {} : { error: messageOf(error) }),
    );
    if (serial === latest.current) setState({ ...outcome, isBusy: false });
  }
  return { ...state, run };
}
