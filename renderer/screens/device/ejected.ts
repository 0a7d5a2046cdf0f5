import { useEffect } from 'react';
import { create } from 'zustand';
import { isOpen } from '../../state/navigation.ts';

const useEjected = create<{ deviceId: string | null }>(() => ({ deviceId: null }));
const forget = (): void => useEjected.setState({ deviceId: null });

export function noteEjected(deviceId: string): void {
  if (isOpen('device', deviceId)) useEjected.setState({ deviceId });
}

/** It holds only while the screen stays open: after that, the device may have been back unseen. */
export function useIsEjected(deviceId: string, connected: boolean): boolean {
  useEffect(() => forget, [deviceId]);
  useEffect(() => {
    if (connected) forget();
  }, [connected]);
  return useEjected((state) => state.deviceId === deviceId) && !connected;
}
