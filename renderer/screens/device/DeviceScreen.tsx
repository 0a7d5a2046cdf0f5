import './device.css';
import { ArrowUpFromLine, CircleCheck, RefreshCw, Square, Unplug } from 'lucide-react';
import type { ReactNode } from 'react';
import { isUnreadable, type Device } from '#shared/contract/devices.ts';
import { act } from '../../api/act.ts';
import { useQuery } from '../../api/use-query.ts';
import { Button } from '../../components/Button.tsx';
import { EmptyState, Loaded, ScreenHeader } from '../../components/Screen.tsx';
import { useSubmit } from '../../components/forms/use-submit.ts';
import { MenuButton } from '../../components/overlays/Menu.tsx';
import { useDrag, useDropTarget } from '../../state/drag.ts';
import { navigate } from '../../state/navigation.ts';
import { useJob } from '../../state/progress.ts';
import { formatMoment } from '../../text/dates.ts';
import { useSetUp } from '../device-rules/SetUp.tsx';
import { CapacityBar } from './CapacityBar.tsx';
import { DeviceIcon } from './DeviceIcon.tsx';
import { DeviceTabs } from './DeviceTabs.tsx';
import { canEject, deviceActions, eject } from './actions.ts';
import { sendToDevice } from './send.tsx';
import { usePlan } from './use-plan.ts';
import { useVisit } from './visits.ts';

function DeviceView({ device }: { device: Device }): ReactNode {
  const canSync = device.connected && !isUnreadable(device);
  const planning = usePlan({ ...device, connected: canSync });
  const { query, isSyncing } = planning;
  const setUp = useSetUp(device, query);
  const job = useJob('sync', device.id);
  const ejecting = useSubmit(() => eject(device));
  const dropProps = useDropTarget((items) => sendToDevice(device, items));
  // While this screen is open, episodes can be dragged only from its own list.
  const isOwnDrag = useDrag(({ items }) => items !== null);
  const status = useQuery('app.status', {}).data;
  const isDemoDevice = status?.demo && device.path.startsWith(status.home.replace(/[^\\/]+$/, ''));
  const synced =
    device.lastSyncedAt === null ? 'Never synced' : `Synced ${formatMoment(device.lastSyncedAt)}`;
  const plan = canSync && query.error === null ? query.data : undefined;
  return (
    <div {...(!isOwnDrag && dropProps)} className="pane">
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
            isDisabled={!planning.canSync}
            isPending={planning.isPending}
            onPress={planning.sync}
          >
            Sync
          </Button>
        )}
      </ScreenHeader>
      {setUp ?? (
        <>
          {plan?.space && <CapacityBar space={plan.space} />}
          <DeviceTabs device={device} planning={planning} />
        </>
      )}
    </div>
  );
}

export function DeviceScreen({ id }: { id: string }): ReactNode {
  const query = useQuery('devices.list', {});
  const device = query.data?.find((each) => each.id === id);
  const { isEjected } = useVisit(id);
  return (
    <Loaded query={query} what="the device">
      {() => {
        if (device) return <DeviceView device={device} />;
        if (isEjected)
          return (
            <EmptyState icon={CircleCheck} title="Safe to unplug">
              Everything has been written to the device.
            </EmptyState>
          );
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
