import { useState, type ReactNode } from 'react';
import { AppError } from '#shared/errors.ts';
import { act } from '../../api/act.ts';
import { core } from '../../api/core.ts';
import { Button } from '../../components/Button.tsx';
import { openDialog, Sheet } from '../../components/Dialog.tsx';
import { TextField } from '../../components/fields.tsx';
import { Notice } from '../../components/Notice.tsx';
import { Progress } from '../../components/Progress.tsx';
import { useSubmit } from '../../components/use-submit.ts';
import { navigate } from '../../state/navigation.ts';
import { useJob } from '../../state/progress.ts';

/** The Add box, on the first run and in its dialog. */
export function AddShowForm({ onAdded }: { onAdded?: () => void }): ReactNode {
  const [address, setAddress] = useState('');
  const job = useJob('subscribe');
  const { submit, isBusy, error } = useSubmit(async () => {
    const {
      shows: [show],
      errors: [failure],
    } = await core.call('shows.subscribe', { urls: [address.trim()] });
    if (failure) throw new AppError(failure.code, failure.message);
    onAdded?.();
    if (show) navigate('show', show.id);
  });
  return (
    <form className="stack" onSubmit={submit}>
      <div className="add-show">
        <TextField
          label="Feed address"
          placeholder="https://example.com/feed.xml"
          value={address}
          onChange={setAddress}
          autoFocus
        />
        <Button
          type="submit"
          variant="primary"
          isDisabled={address.trim() === ''}
          isPending={isBusy}
        >
          Subscribe
        </Button>
      </div>
      {isBusy && (
        <div className="row">
          <Progress label="Reading the feed" fraction={null} />
          <Button
            variant="link"
            isDisabled={!job}
            onPress={() => job && act('jobs.cancel', { jobId: job.id })}
          >
            Stop
          </Button>
        </div>
      )}
      {error && <Notice tone="error">{error}</Notice>}
    </form>
  );
}

export function addShow(): void {
  void openDialog((close) => (
    <Sheet title="Add a show">
      <AddShowForm onAdded={close} />
    </Sheet>
  ));
}
