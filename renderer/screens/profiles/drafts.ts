import { create } from 'zustand';
import type { DeviceProfile } from '#shared/devices/profile.ts';

/** Unsaved edits by profile name, so that a look at another screen loses nothing. */
export const useDrafts = create<{ drafts: ReadonlyMap<string, DeviceProfile> }>(() => ({
  drafts: new Map(),
}));

export function setDraft(name: string, draft: DeviceProfile | null): void {
  const drafts = new Map(useDrafts.getState().drafts);
  if (draft) drafts.set(name, draft);
  else drafts.delete(name);
  useDrafts.setState({ drafts });
}
