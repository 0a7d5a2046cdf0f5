import { Folder, Unplug, Usb } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Device } from '#shared/contract/devices.ts';

export function DeviceIcon({ device }: { device: Device }): ReactNode {
  if (!device.connected) return <Unplug aria-hidden />;
  return device.kind === 'folder' ? <Folder aria-hidden /> : <Usb aria-hidden />;
}
