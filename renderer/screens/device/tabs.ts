import { create } from 'zustand';
import type { Device } from '#shared/contract/devices.ts';
import { navigate, useNavigation } from '../../state/navigation.ts';

export type DeviceTab = 'changes' | 'contents';

/** Null until a tab is chosen, which holds until the screen is left. */
const useChosenTab = create<{ tab: DeviceTab | null }>(() => ({ tab: null }));

export function chooseTab(tab: DeviceTab | null): void {
  useChosenTab.setState({ tab });
}

export function openDevice(deviceId: string, tab: DeviceTab | null = null): void {
  navigate('device', deviceId);
  chooseTab(tab);
}

export function useDeviceTab({ connected }: Device): DeviceTab {
  return useChosenTab(({ tab }) => tab) ?? (connected ? 'changes' : 'contents');
}

useNavigation.subscribe(({ route }, before) => {
  if (route !== before.route) chooseTab(null);
});
