import { useEffect } from 'react';
import { create } from 'zustand';
import { isOpen } from '../../state/navigation.ts';

const useEjected = create<{ deviceId: string | null }>(() => ({ deviceId: null }));
const clear = (): void => useEjected.setState({ deviceId: null });

export function markEjected(deviceId: string): void {
  if (isOpen('device', deviceId)) useEjected.setState({ deviceId });
}

/** True only while the screen stays open, since the device may later be plugged in unnoticed. */
export function useIsEjected(deviceId: string, connected: boolean): boolean {
  useEffect(() => clear, [deviceId]);
  useEffect(() => {
    if (connected) clear();
  }, [connected]);
  return useEjected((state) => state.deviceId === deviceId) && !connected;
}
