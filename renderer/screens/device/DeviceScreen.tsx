import './device.css';
import {
  ArrowUpFromLine,
  CircleCheck,
  RefreshCw,
  Square,
  TriangleAlert,
  Unplug,
} from 'lucide-react';
import type { ReactNode } from 'react';
import { isUnreadable, type Device } from '#shared/contract/devices.ts';
import { act } from '../../api/act.ts';
import { useQuery } from '../../api/use-query.ts';
import { Button } from '../../components/Button.tsx';
import { EmptyState, Loaded, ScreenHeader } from '../../components/Screen.tsx';
import { useSubmit } from '../../components/forms/use-submit.ts';
import { MenuButton } from '../../components/overlays/Menu.tsx';
import { useDropTarget } from '../../state/drag.ts';
import { navigate } from '../../state/navigation.ts';
import { useJob } from '../../state/progress.ts';
import { formatMoment } from '../../text/dates.ts';
import { useSetUp } from '../device-rules/SetUp.tsx';
import { CapacityBar } from './CapacityBar.tsx';
import { DeviceIcon } from './DeviceIcon.tsx';
import { DeviceNotices, type DeviceProps } from './DeviceNotices.tsx';
import { DeviceOptions } from './DeviceOptions.tsx';
import { PlanView } from './PlanView.tsx';
import { canEject, deviceActions, eject } from './actions.ts';
import { useIsEjected } from './ejected.ts';
import { sendToDevice } from './send.tsx';
import { usePlan } from './use-plan.ts';

const SAFE_TO_UNPLUG = (
  <EmptyState icon={CircleCheck} title="Safe to unplug">
    Everything has been written to the device.
  </EmptyState>
);

function Contents({ device, planning }: DeviceProps): ReactNode {
  const job = useJob('sync', device.id);
  if (!device.connected) {
    return (
      <EmptyState icon={Unplug} title="Not connected">
        Plug the device in to see what a sync would do. Anything that you drop here is kept for its
        next sync.
      </EmptyState>
    );
  }
  // A slow device can stop answering for a moment while it is being written to.
  if (device.problem && isUnreadable(device) && !job) {
    return (
      <EmptyState icon={TriangleAlert} title="This device cannot be read">
        {device.problem.cause} {device.problem.cure} Podferry keeps trying.
      </EmptyState>
    );
  }
  // Opened in the middle of a sync, there is no plan to show the progress on.
  if (job && !planning.query.data)
    return (
      <EmptyState icon={RefreshCw} title="Syncing">
        {job.detail}
      </EmptyState>
    );
  return (
    <Loaded query={planning.query} what="the plan">
      {(plan) => <PlanView plan={plan} planning={planning} />}
    </Loaded>
  );
}

function DeviceView({ device, isEjected }: { device: Device; isEjected: boolean }): ReactNode {
  const canSync = device.connected && !isUnreadable(device);
  const planning = usePlan({ ...device, connected: canSync });
  const { query, isSyncing } = planning;
  const setUp = useSetUp(device, query);
  const job = useJob('sync', device.id);
  const ejecting = useSubmit(() => eject(device));
  const dropProps = useDropTarget((items) => sendToDevice(device, items));
  const status = useQuery('app.status', {}).data;
  const isDemoDevice = status?.demo && device.path.startsWith(status.home.replace(/[^\\/]+$/, ''));
  const synced =
    device.lastSyncedAt === null ? 'Never synced' : `Synced ${formatMoment(device.lastSyncedAt)}`;
  const plan = canSync && query.error === null ? query.data : undefined;
  return (
    <div {...dropProps} className="pane">
      <ScreenHeader
        title={device.label}
        subtitle={
          <>
            {synced} ·{' '}
            <bdi title={device.path}>{isDemoDevice ? 'A pretend player' : device.path}</bdi>
          </>
        }
        lead={
          <span className="icon-badge device-mark">
            <DeviceIcon device={device} />
          </span>
        }
      >
        <MenuButton label="Device actions" actions={deviceActions(device)} />
        {canEject(device) && (
          <Button
            icon={ArrowUpFromLine}
            isDisabled={isSyncing}
            isPending={ejecting.isBusy}
            onPress={() => ejecting.submit()}
          >
            Eject
          </Button>
        )}
        {setUp ? null : job ? (
          <Button icon={Square} onPress={() => act('jobs.cancel', { jobId: job.id })}>
            Stop
          </Button>
        ) : (
          <Button
            variant="primary"
            icon={RefreshCw}
            isDisabled={!canSync || query.error !== null || (plan?.lostEpisodes ?? 0) > 0}
            isPending={canSync && (!query.isCurrent || planning.isDownloading)}
            onPress={planning.sync}
          >
            Sync
          </Button>
        )}
      </ScreenHeader>
      {setUp ?? (
        <>
          {plan?.space && <CapacityBar space={plan.space} />}
          {(device.known || canSync) && <DeviceOptions device={device} isSyncing={isSyncing} />}
          <DeviceNotices device={device} planning={planning} />
          {isEjected ? SAFE_TO_UNPLUG : <Contents device={device} planning={planning} />}
        </>
      )}
    </div>
  );
}

export function DeviceScreen({ id }: { id: string }): ReactNode {
  const query = useQuery('devices.list', {});
  const device = query.data?.find((each) => each.id === id);
  const isEjected = useIsEjected(id, device?.connected ?? false);
  return (
    <Loaded query={query} what="the device">
      {() => {
        if (device) return <DeviceView device={device} isEjected={isEjected} />;
        if (isEjected) return SAFE_TO_UNPLUG;
        return (
          <EmptyState
            icon={Unplug}
            title="This device is gone"
            actions={<Button onPress={() => navigate('shows')}>All shows</Button>}
          >
            The device returns to the sidebar when you plug it in again.
          </EmptyState>
        );
      }}
    </Loaded>
  );
}
