import { X } from 'lucide-react';
import type { ReactNode } from 'react';
import { isUnreadable, type Device } from '#shared/contract/devices.ts';
import { plural } from '#shared/format.ts';
import { act } from '../../api/act.ts';
import { Button } from '../../components/Button.tsx';
import { Notice, WarningNotices } from '../../components/Notice.tsx';
import { useJob } from '../../state/progress.ts';
import { FillNotices, SetUpOffer, useOffersSetUp } from '../device-rules/SetUp.tsx';
import { OfferNotice } from '../value/Offers.tsx';
import { NamesOffer } from './NamesOffer.tsx';
import { awaitsDownload } from './plan-rows.ts';
import { Report } from './Report.tsx';
import { downloadMissing } from './send.tsx';
import { dismissOutcome } from './sync-store.ts';
import { useDeviceTab } from './tabs.ts';
import type { Planning } from './use-plan.ts';

function Suggestion({ deviceId, profile }: { deviceId: string; profile: string }): ReactNode {
  return (
    <Notice
      actions={
        <>
          <Button variant="primary" onPress={() => act('devices.update', { deviceId, profile })}>
            Use it
          </Button>
          <Button onPress={() => act('devices.update', { deviceId, declineSuggestion: true })}>
            No, thanks
          </Button>
        </>
      }
    >
      The profile <strong>{profile}</strong> seems to suit this player.
    </Notice>
  );
}

function LostEpisodesNotice({
  count,
  planning: { choices, choose },
}: {
  count: number;
  planning: Planning;
}): ReactNode {
  if (choices.lost !== undefined) {
    return (
      <Notice actions={<Button onPress={() => choose({ lost: undefined })}>Change</Button>}>
        The sync will{' '}
        {choices.lost === 'played'
          ? 'mark the lost episodes as played'
          : 'copy the lost episodes again'}
        .
      </Notice>
    );
  }
  return (
    count > 0 && (
      <Notice
        tone="warning"
        actions={
          <>
            <Button onPress={() => choose({ lost: 'restore' })}>Copy again</Button>
            <Button onPress={() => choose({ lost: 'played' })}>Mark as played</Button>
          </>
        }
      >
        Everything that Podferry put on this device is gone: {plural(count, 'episode')}. Was it
        wiped, or did you delete what you had heard?
      </Notice>
    )
  );
}

export interface DeviceProps {
  device: Device;
  planning: Planning;
}

export function DeviceNotices({
  device,
  planning,
  children,
}: DeviceProps & { children: ReactNode }): ReactNode {
  const { run, query, isSyncing, needsApproval } = planning;
  const download = useJob('download', device.id);
  const offersSetUp = useOffersSetUp(device);
  const plan =
    device.connected && !isUnreadable(device) && query.error === null ? query.data : undefined;
  const isPlanShown = useDeviceTab(device) === 'changes';
  const awaited = plan?.actions.filter(awaitsDownload) ?? [];
  const dismiss = (
    <Button
      variant="quiet"
      icon={X}
      aria-label="Dismiss"
      onPress={() => dismissOutcome(device.id)}
    />
  );
  return (
    <div className="screen-notices device-notices">
      {children}
      {run.error !== null && (
        <Notice tone="error" actions={dismiss}>
          {run.error}
        </Notice>
      )}
      {run.report && <Report report={run.report} dismiss={dismiss} />}
      {device.problem?.code === 'damaged-identity' && !isSyncing && (
        <Notice
          tone="warning"
          actions={
            <Button onPress={() => act('devices.repair', { deviceId: device.id })}>Repair</Button>
          }
        >
          {device.problem.cause} {device.problem.cure}
        </Notice>
      )}
      <FillNotices device={device} />
      <OfferNotice />
      {needsApproval && (
        <Notice tone="warning">
          The downloads have changed the plan. Review the new plan, then sync.
        </Notice>
      )}
      {plan && !isSyncing && <LostEpisodesNotice count={plan.lostEpisodes} planning={planning} />}
      {offersSetUp && !isSyncing && <SetUpOffer device={device} />}
      {device.suggestedProfile !== null && !offersSetUp && !isSyncing && (
        <Suggestion deviceId={device.id} profile={device.suggestedProfile} />
      )}
      {device.attention !== null && run.error === null && !run.report?.errors.length && (
        <Notice tone="warning">{device.attention}</Notice>
      )}
      {plan && <NamesOffer planning={planning} />}
      <WarningNotices messages={plan?.warnings ?? []} />
      {awaited.length > 0 && !isSyncing && (isPlanShown || download) && (
        <Notice
          actions={
            !download && (
              <Button onPress={() => downloadMissing(device.id, awaited)}>Download now</Button>
            )
          }
        >
          {download
            ? `Downloading ${plural(awaited.length, 'episode')}. The plan updates as they finish.`
            : `${plural(awaited.length, 'episode')} will be downloaded first.`}
        </Notice>
      )}
      {plan && plan.notes.length > 0 && <Notice>{plan.notes.join(' ')}</Notice>}
    </div>
  );
}
