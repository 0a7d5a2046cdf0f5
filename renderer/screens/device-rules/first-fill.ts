import type { Device } from '#shared/contract/devices.ts';
import type { DownloadReport } from '#shared/contract/downloads.ts';
import type { SyncPlan } from '#shared/contract/sync.ts';
import { awaitedEpisodes, countKind, isChange } from '#shared/devices/sync-summary.ts';
import { AppError, messageOf } from '#shared/errors.ts';
import { plural, withFullStop } from '#shared/format.ts';
import { act, isCancellation } from '../../api/act.ts';
import { cancelJobs } from '../../api/cancel-jobs.ts';
import { core } from '../../api/core.ts';
import { isOpen, navigate } from '../../state/navigation.ts';
import { toastError, toastUntilDismissed } from '../../state/toasts.ts';
import { applySync } from '../device/sync-store.ts';
import { announcingCopy, mayLackScreen } from './announcing-profile.ts';
import { needsReview, rulesOfChoices, type SetUpChoices } from './set-up-choices.ts';
import { setUpState, updateSetUp } from './set-up-store.ts';

/** Real sizes can leave room for episodes that the feeds' sizes did not. */
const MAX_PLANS = 3;

const hasCode = (error: unknown, code: AppError['code']): boolean =>
  error instanceof AppError && error.code === code;

/** Stores the choices, or throws. The device is then filled, whichever screen is open. */
export async function setUpAndFill(device: Device, choices: SetUpChoices): Promise<void> {
  const { id: deviceId } = device;
  const label = choices.label.trim();
  updateSetUp(deviceId, { stage: 'saving' });
  try {
    await checkWritable(device);
    await core.call('devices.update', {
      deviceId,
      label,
      profile: await saveProfile(choices),
      declineSuggestion: choices.profile === '' || undefined,
      autoSync: choices.autoSync,
      rules: rulesOfChoices(choices, device),
    });
  } catch (error) {
    updateSetUp(deviceId, { stage: null });
    throw error;
  }
  updateSetUp(deviceId, { stage: 'downloading', draft: null, failedDownloads: [] });
  void fill({ id: deviceId, label, autoSync: choices.autoSync });
}

/** The name of the device's profile. */
async function saveProfile({ profile: name, announces }: SetUpChoices): Promise<string | null> {
  if (!announces || !mayLackScreen(name)) return name || null;
  const { profiles } = await core.call('profiles.list', {});
  const chosen = profiles.find(({ profile, problem }) => profile.name === name && !problem);
  if (!chosen || chosen.profile.announce) return name;
  const profile = announcingCopy(chosen.profile, profiles);
  await core.call('profiles.save', { profile });
  return profile.name;
}

export async function stopFilling(deviceId: string): Promise<void> {
  updateSetUp(deviceId, { stage: 'stopping' });
  await cancelJobs(deviceId);
}

/** Writing the identity file finds a write-protected stick before anything is stored or downloaded. */
async function checkWritable({ id, label }: Device): Promise<void> {
  try {
    await core.call('devices.repair', { deviceId: id });
  } catch (error) {
    if (!hasCode(error, 'disk')) throw error;
    const cure = 'Switch off its write protection or free some space, and try again.';
    const cause = withFullStop(messageOf(error));
    throw new AppError('disk', `Podferry could not write to ${label}. ${cure} ${cause}`);
  }
}

async function fill(device: Pick<Device, 'id' | 'label' | 'autoSync'>): Promise<void> {
  const { id, label, autoSync } = device;
  const seen = { unplugged: false };
  const listeners = [
    // Stop may be pressed between two jobs.
    core.on('jobs.changed', (jobs) => {
      if (isStopping(id) && jobs.some(({ subject }) => subject === id)) void cancelJobs(id);
    }),
    core.on('devices.changed', () => {
      void act('devices.list', {}).then((all) => {
        if (all?.find((each) => each.id === id)?.connected === false) seen.unplugged = true;
      });
    }),
  ];
  let interruption: string | null = null;
  try {
    const plan = await downloadAndPlan(id);
    // Plugging it in again has started an auto-sync.
    if (isStopping(id) || (seen.unplugged && autoSync)) return;
    if (needsReview(plan))
      interruption = `${label} holds episodes already, so nothing was copied yet. Look over the plan, then sync.`;
    else if (plan.actions.some(isChange)) {
      updateSetUp(id, { stage: 'copying' });
      // With none of our files on it, a plan can only add, so other downloads may change it meanwhile.
      await applySync(id, countKind(plan.actions, 'keep') > 0 ? { digest: plan.digest } : {});
    }
  } catch (error) {
    if (hasCode(error, 'device-gone'))
      interruption = `${label} was unplugged before it was filled. The downloads are kept. Plug it in again${autoSync ? ', and auto-sync fills it' : ' and sync'}.`;
    else if (!isCancellation(error)) interruption = `${label} was not filled. ${messageOf(error)}`;
  } finally {
    for (const stopListening of listeners) stopListening();
    updateSetUp(id, { stage: null, interruption });
    if (!isOpen('device', id)) reportElsewhere(device);
  }
}

const isStopping = (deviceId: string): boolean => setUpState(deviceId).stage === 'stopping';

/** Each episode gets one try, so that a failing download does not hold up the others. */
async function downloadAndPlan(deviceId: string): Promise<SyncPlan> {
  const errors: DownloadReport['errors'] = [];
  let report = await core.call('sync.prepare', { deviceId });
  for (let plans = 1; ; plans += 1) {
    errors.push(...report.errors);
    const failedDownloads = errors
      .filter(({ code }) => code !== 'cancelled')
      .map(({ title, message }) => `${title}: ${message}`);
    updateSetUp(deviceId, { failedDownloads });
    const plan = await core.call('sync.plan', { device: { id: deviceId } });
    const tried = new Set(errors.map(({ episodeId }) => episodeId));
    const episodeIds = awaitedEpisodes(plan.actions).filter((id) => !tried.has(id));
    if (episodeIds.length === 0 || plans === MAX_PLANS || isStopping(deviceId)) return plan;
    report = await core.call('sync.fetchAwaited', { deviceId, episodeIds });
  }
}

function reportElsewhere({ id, label }: Pick<Device, 'id' | 'label'>): void {
  const { failedDownloads: failed, interruption } = setUpState(id);
  if (failed.length > 0)
    toastError(`${plural(failed.length, 'episode')} for ${label} could not be downloaded.`, failed);
  if (interruption !== null)
    toastUntilDismissed(interruption, { label: 'Open', run: () => navigate('device', id) });
}
