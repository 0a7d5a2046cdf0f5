import { core } from '../api/core.ts';
import { nextChapter, previousChapter, skip } from './commands.ts';
import { loadSpeed } from './levels.ts';
import { cue, stopWithoutSaving, loadChapters, loadSkips, pause, resume, seek } from './player.ts';
import { artOf, chapterOf, usePlayer, type PlayerState } from './store.ts';

const ARTWORK_PIXELS = 512;

const ACTIONS: [MediaSessionAction, MediaSessionActionHandler][] = [
  ['play', resume],
  ['pause', pause],
  ['stop', pause],
  ['seekbackward', () => void skip('back')],
  ['seekforward', () => void skip('forward')],
  ['seekto', ({ seekTime }) => seek(seekTime ?? 0)],
  ['previoustrack', previousChapter],
  ['nexttrack', nextChapter],
];

/** The system takes no artwork from the app's own scheme, so it gets a data URL. */
async function artworkOf(art: string): Promise<MediaImage[]> {
  const image = Object.assign(new Image(), { src: art });
  await image.decode();
  const scale = Math.min(1, ARTWORK_PIXELS / Math.max(image.width, image.height));
  const [width, height] = [image.width * scale, image.height * scale];
  const canvas = Object.assign(document.createElement('canvas'), { width, height });
  canvas.getContext('2d')?.drawImage(image, 0, 0, width, height);
  return [{ src: canvas.toDataURL('image/jpeg'), type: 'image/jpeg' }];
}

function showNowPlaying(state: PlayerState, before: PlayerState): void {
  const session = navigator.mediaSession;
  const { current, isPlaying } = state;
  if (current !== before.current || isPlaying !== before.isPlaying)
    session.playbackState = current ? (isPlaying ? 'playing' : 'paused') : 'none';
  const [art, chapter] = [artOf(state), chapterOf(state)];
  if (current === before.current && art === artOf(before) && chapter === chapterOf(before)) return;
  const metadata = (session.metadata =
    current &&
    new MediaMetadata({
      title: current.title,
      artist: current.showTitle,
      album: chapter?.title ?? '',
    }));
  if (metadata && art !== null) {
    artworkOf(art).then(
      (artwork) => (metadata.artwork = artwork),
      () => undefined,
    );
  }
}

let libraryFolder: string | undefined;

/** Loads this library's last unfinished episode into the player bar. */
async function restore(): Promise<void> {
  const status = await core.call('app.status', {});
  if (status.home === libraryFolder) return;
  if (libraryFolder !== undefined) stopWithoutSaving();
  libraryFolder = status.home;
  const { playable } = await core.call('listening.last', {});
  if (playable && !usePlayer.getState().current) cue(playable);
}

/** Connects the player to the core and to the system's media keys. Returns a function that undoes it. */
export function connectPlayer(): () => void {
  const restoreQuietly = (): void => void restore().catch(() => undefined);
  const stops = [
    core.on('app.reset', restoreQuietly),
    core.on('library.changed', () => void loadSkips()),
    core.on('listening.changed', () => void loadChapters()),
    core.on('settings.changed', () => void loadChapters()),
    core.on('settings.changed', () => void loadSpeed()),
  ];
  if ('mediaSession' in navigator) {
    for (const action of ACTIONS) navigator.mediaSession.setActionHandler(...action);
    stops.push(usePlayer.subscribe(showNowPlaying));
  }
  restoreQuietly();
  return () => stops.forEach((stop) => stop());
}
