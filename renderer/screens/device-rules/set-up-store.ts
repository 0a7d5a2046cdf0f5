import { create } from 'zustand';
import { core } from '../../api/core.ts';
import type { SetUpChoices } from './set-up-choices.ts';

/** A device's set-up. It outlives the screen, and is never stored. */
export interface SetUpState {
  /** What the user has changed in the form. Null until it is changed or asked for. */
  draft: Partial<SetUpChoices> | null;
  /** After "Not now". */
  isDeclined: boolean;
  stage: 'saving' | 'downloading' | 'copying' | 'stopping' | null;
  /** Why the first fill ended before its sync. */
  interruption: string | null;
  failedDownloads: string[];
}

const UNTOUCHED: SetUpState = {
  draft: null,
  isDeclined: false,
  stage: null,
  interruption: null,
  failedDownloads: [],
};

const useSetUps = create<Partial<Record<string, SetUpState>>>(() => ({}));

export function useSetUpState(deviceId: string): SetUpState {
  return useSetUps((all) => all[deviceId] ?? UNTOUCHED);
}

export function setUpState(deviceId: string): SetUpState {
  return useSetUps.getState()[deviceId] ?? UNTOUCHED;
}

export function updateSetUp(deviceId: string, change: Partial<SetUpState>): void {
  useSetUps.setState({ [deviceId]: { ...setUpState(deviceId), ...change } });
}

export function openSetUp(deviceId: string): void {
  updateSetUp(deviceId, { draft: {} });
}

export function declineSetUp(deviceId: string): void {
  updateSetUp(deviceId, { draft: null, isDeclined: true });
}

// A later sync makes the first fill's notices out of date.
core.on('sync.finished', ({ deviceId }) => {
  if (setUpState(deviceId).stage === null)
    updateSetUp(deviceId, { interruption: null, failedDownloads: [] });
});
