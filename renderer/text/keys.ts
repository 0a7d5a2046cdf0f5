const isMac = navigator.userAgent.includes('Macintosh');

type KeyPress = Pick<KeyboardEvent, 'key' | 'ctrlKey' | 'metaKey' | 'altKey' | 'shiftKey'>;

/** Keys are written like `Mod+K`, where Mod is Command on a Mac and Ctrl elsewhere. */
export function matchesKeys(event: KeyPress, keys: string): boolean {
  const parts = keys.split(/\+(?=.)/);
  const key = (parts.at(-1) ?? '').replace('Space', ' ');
  const pressed = isMac && event.key === 'Backspace' ? 'Delete' : event.key;
  // Whether a sign or a digit needs Shift depends on the keyboard.
  const shiftMatters = /^[a-z ]/i.test(key);
  // So does AltGr, which arrives as Ctrl and Alt together.
  if (!shiftMatters && event.ctrlKey && event.altKey) return pressed === keys;
  return (
    pressed.toLowerCase() === key.toLowerCase() &&
    (isMac ? event.metaKey : event.ctrlKey) === parts.includes('Mod') &&
    event.altKey === parts.includes('Alt') &&
    (!shiftMatters || event.shiftKey === parts.includes('Shift'))
  );
}

export function describeKeys(keys: string): string {
  return keys
    .replace('Mod+', isMac ? '⌘' : 'Ctrl+')
    .replace('ArrowLeft', '←')
    .replace('ArrowUp', '↑')
    .replace('ArrowDown', '↓');
}

/** How many rows each key moves through a list. */
export const ROW_STEPS: Partial<Record<string, number>> = {
  ArrowDown: 1,
  ArrowUp: -1,
  PageDown: 10,
  PageUp: -10,
  End: Infinity,
  Home: -Infinity,
};

/** Which way each arrow moves a slider. */
export const DIRECTIONS: Partial<Record<string, -1 | 1>> = {
  ArrowLeft: -1,
  ArrowDown: -1,
  ArrowRight: 1,
  ArrowUp: 1,
};
