import './device-rules.css';
import { X } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Device } from '#shared/contract/devices.ts';
import type { SyncPlan } from '#shared/contract/sync.ts';
import { plural } from '#shared/format.ts';
import type { Query } from '../../api/use-query.ts';
import { Button } from '../../components/Button.tsx';
import { Notice } from '../../components/Notice.tsx';
import { Loaded } from '../../components/Screen.tsx';
import { useJob } from '../../state/progress.ts';
import { Filling } from './Filling.tsx';
import { canSetUp } from './set-up-choices.ts';
import { declineSetUp, openSetUp, updateSetUp, useSetUpState } from './set-up-store.ts';
import { SetUpForm } from './SetUpForm.tsx';
import { useShows } from './use-shows.ts';

function SetUp({ device }: { device: Device }): ReactNode {
  return (
    <Loaded query={useShows()} what="your shows">
      {(shows) => <SetUpForm device={device} shows={shows} />}
    </Loaded>
  );
}

/** What takes over a new device's screen: the set-up, and then its progress. Null for the usual screen. */
export function useSetUp(device: Device, plan: Query<SyncPlan>): ReactNode {
  const { draft, isDeclined, stage } = useSetUpState(device.id);
  const isSyncing = useJob('sync', device.id) !== undefined;
  if (stage === 'saving') return <SetUp device={device} />;
  if (stage !== null) return <Filling device={device} />;
  if (!canSetUp(device) || isSyncing) return null;
  if (draft !== null) return <SetUp device={device} />;
  if (isDeclined || plan.error !== null) return null;
  if (!plan.data)
    return (
      <Loaded query={plan} what="the plan">
        {() => null}
      </Loaded>
    );
  const hasNothingToCopy = plan.data.actions.every(({ kind }) => kind === 'foreign');
  return hasNothingToCopy ? <SetUp device={device} /> : null;
}

export function useOffersSetUp(device: Device): boolean {
  return !useSetUpState(device.id).isDeclined && canSetUp(device);
}

/** The way back after "Not now". */
export function SetUpButton({ device }: { device: Device }): ReactNode {
  return (
    useSetUpState(device.id).isDeclined &&
    canSetUp(device) && <Button onPress={() => openSetUp(device.id)}>Set up…</Button>
  );
}

/** For a new device that has a plan already. */
export function SetUpOffer({ device: { id, suggestedProfile } }: { device: Device }): ReactNode {
  return (
    <Notice
      actions={
        <>
          <Button onPress={() => openSetUp(id)}>Set up…</Button>
          <Button variant="quiet" onPress={() => declineSetUp(id)}>
            Not now
          </Button>
        </>
      }
    >
      {suggestedProfile === null ? (
        'This player is new. '
      ) : (
        <>
          The profile <strong>{suggestedProfile}</strong> seems to suit this new player.{' '}
        </>
      )}
      Set it up to keep it filled with your shows.
    </Notice>
  );
}

/** What the first fill left undone. */
export function FillNotices({ device: { id: deviceId } }: { device: Device }): ReactNode {
  const { interruption, failedDownloads } = useSetUpState(deviceId);
  const dismiss = (change: Parameters<typeof updateSetUp>[1]): ReactNode => (
    <Button
      variant="quiet"
      icon={X}
      aria-label="Dismiss"
      onPress={() => updateSetUp(deviceId, change)}
    />
  );
  return (
    <>
      {interruption !== null && (
        <Notice tone="warning" actions={dismiss({ interruption: null })}>
          {interruption}
        </Notice>
      )}
      {failedDownloads.length > 0 && (
        <Notice tone="error" details={failedDownloads} actions={dismiss({ failedDownloads: [] })}>
          {plural(failedDownloads.length, 'episode')} could not be downloaded. The next sync tries
          again.
        </Notice>
      )}
    </>
  );
}
