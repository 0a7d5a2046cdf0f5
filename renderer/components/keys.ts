const isMac = navigator.userAgent.includes('Macintosh');

type KeyPress = Pick<KeyboardEvent, 'key' | 'ctrlKey' | 'metaKey' | 'altKey' | 'shiftKey'>;

/** Keys are written like `Mod+K`, where Mod is Command on a Mac and Ctrl elsewhere. */
export function matchesKeys(event: KeyPress, keys: string): boolean {
  const parts = keys.split('+');
  const key = parts.at(-1) ?? '';
  const pressed = isMac && event.key === 'Backspace' ? 'Delete' : event.key;
  // Whether a sign or a digit needs Shift depends on the keyboard.
  const shiftMatters = /^[a-z]/i.test(key);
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
