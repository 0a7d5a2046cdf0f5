import { TriangleAlert } from 'lucide-react';
import type { ReactNode } from 'react';
import { isUnreadable, type Device } from '#shared/contract/devices.ts';
import { formatBytes } from '#shared/format.ts';
import { openMenu } from '../components/overlays/Menu.tsx';
import { DeviceIcon } from '../screens/device/DeviceIcon.tsx';
import { deviceActions } from '../screens/device/actions.ts';
import { sendToDevice } from '../screens/device/send.tsx';
import { useVisitTracking } from '../screens/device/visits.ts';
import { useDrag, useDropTarget } from '../state/drag.ts';
import { navigate, useNavigation } from '../state/navigation.ts';
import { useJob } from '../state/progress.ts';

export function DeviceLink({ device }: { device: Device }): ReactNode {
  const { id, label, connected, totalBytes, freeBytes } = device;
  const isCurrent = useNavigation(({ route }) => route.screen === 'device' && route.id === id);
  const isDragging = useDrag(({ items }) => items !== null);
  const sync = useJob('sync', id);
  const dropProps = useDropTarget((items) => sendToDevice(device, items));
  useVisitTracking(device);
  const space =
    connected && !isUnreadable(device) && totalBytes && freeBytes !== null
      ? { used: 1 - freeBytes / totalBytes, free: `${formatBytes(freeBytes)} free` }
      : null;
  const presence = isUnreadable(device) ? 'Cannot be read' : 'Connected';
  const state = connected ? (space?.free ?? presence) : 'Not connected';
  return (
    <button
      {...dropProps}
      className="row side-link side-device"
      aria-current={isCurrent ? 'page' : undefined}
      data-away={!connected || undefined}
      data-drop-ready={isDragging || undefined}
      onClick={() => navigate('device', id)}
      onContextMenu={(event) => openMenu(event, label, deviceActions(device))}
    >
      <DeviceIcon device={device} />
      <span className="row">
        <bdi className="truncate">{label}</bdi>
        {(device.attention ?? device.problem) !== null && (
          <TriangleAlert className="warning" role="img" aria-label="Needs attention" />
        )}
      </span>
      {space && (
        <span className="side-capacity">
          <span style={{ width: `${space.used * 100}%` }} />
        </span>
      )}
      <span className="muted small truncate">{sync ? `Syncing ${sync.detail ?? ''}` : state}</span>
    </button>
  );
}
