import { X } from 'lucide-react';
import type { ReactNode } from 'react';
import { isUnreadable, type DeviceContents } from '#shared/contract/devices.ts';
import { Button } from '../../components/Button.tsx';
import { Notice } from '../../components/Notice.tsx';
import { useJob } from '../../state/progress.ts';
import type { DeviceProps } from '../device/DeviceNotices.tsx';
import { chooseTab, useDeviceTab } from '../device/tabs.ts';
import { updateVisit, useVisit } from '../device/visits.ts';
import { HEARD_LABEL } from './ContentsCells.tsx';
import { describeNextSync, nextSyncOf } from './next-sync.ts';
import { nextStep } from './routine.ts';

function Question({ deviceId, isListed }: { deviceId: string; isListed: boolean }): ReactNode {
  const dismiss = (): void => updateVisit(deviceId, { answeredAt: Date.now(), marked: undefined });
  return (
    <Notice
      actions={
        <>
          {!isListed && (
            <Button variant="primary" onPress={() => chooseTab('contents')}>
              Mark what I heard
            </Button>
          )}
          <Button variant="quiet" icon={X} aria-label="Dismiss the question" onPress={dismiss} />
        </>
      }
    >
      <strong>What have you heard?</strong>{' '}
      {isListed ? `Choose “${HEARD_LABEL}” on the last one.` : 'This player does not report it.'}
    </Notice>
  );
}

function NextStep({
  device,
  planning,
  contents,
}: DeviceProps & { contents: DeviceContents }): ReactNode {
  const isListed = useDeviceTab(device) === 'contents';
  const step = nextStep(device, contents, useVisit(device.id));
  if (step === null) return null;
  if (step === 'ask') return <Question deviceId={device.id} isListed={isListed} />;
  const changes = describeNextSync(nextSyncOf(contents));
  if (step === 'plug-in')
    return (
      <Notice>
        <strong>Next, plug the player in{!device.autoSync && ' and sync'}.</strong>{' '}
        {device.autoSync ? 'Auto-sync then' : 'That'} {changes}.
      </Notice>
    );
  const sync = (
    <Button
      variant="primary"
      isDisabled={!planning.canSync}
      isPending={planning.isPending}
      onPress={planning.sync}
    >
      Sync now
    </Button>
  );
  // After an auto-sync that stopped short, it is the user's turn.
  return step === 'auto-sync' && device.attention === null ? (
    <Notice>
      <strong>Leave the player plugged in.</strong> In a few seconds auto-sync {changes}.
    </Notice>
  ) : (
    <Notice actions={sync}>
      <strong>Next, sync the player.</strong> That {changes}.
    </Notice>
  );
}

/** What the Changes tab shows in its own way, and the list of episodes would hide. */
function SyncState({ device, planning }: DeviceProps): ReactNode {
  const job = useJob('sync', device.id);
  if (job) return <Notice>Syncing {job.detail}</Notice>;
  const problem = isUnreadable(device) ? device.problem?.cause : planning.query.error;
  return (
    device.connected &&
    problem && (
      <Notice
        tone="warning"
        actions={<Button onPress={() => chooseTab('changes')}>Details</Button>}
      >
        This device cannot be synced. {problem}
      </Notice>
    )
  );
}

export function RoutineNotices({
  device,
  planning,
  contents,
}: DeviceProps & { contents: DeviceContents | undefined }): ReactNode {
  const { isEjected } = useVisit(device.id);
  const isListed = useDeviceTab(device) === 'contents';
  return (
    <>
      {isEjected && !device.connected && (
        <Notice tone="success">
          <h2 className="notice-heading">Safe to unplug</h2> Everything has been written to the
          device.
        </Notice>
      )}
      {isListed && <SyncState device={device} planning={planning} />}
      {contents && !planning.isSyncing && (
        <NextStep device={device} planning={planning} contents={contents} />
      )}
    </>
  );
}
