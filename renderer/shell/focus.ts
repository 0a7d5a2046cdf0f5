const NOT_FOR_TEXT = '[type=checkbox], [type=radio], [type=range], [type=file], [type=button]';
const TEXT_FIELD = `input:not(${NOT_FOR_TEXT}), textarea`;
const PRESSED_BY_SPACE =
  'button, summary, select, input:not([type=range]), [role=button], [role=checkbox], [role=switch], [role=radio], [role=option]';
/** A drop-down list takes letters that follow each other this closely as one word. */
const TYPE_AHEAD_MS = 1000;

/** The controls clicked since the keyboard last moved the focus. `:focus-visible` cannot tell, since any key press turns it on. */
let clicked = new WeakSet<Element>();
let typedInListAt = -Infinity;

export const isTextField = (element: Element): boolean => element.matches(TEXT_FIELD);

/** Whether a key belongs to the focused element, and so is not the player's. */
export function isKeyTaken({ target, key, timeStamp }: KeyboardEvent): boolean {
  const element = target as Element;
  if (isTextField(element) || element.closest('[role=menu]')) return true;
  // An editor lists the characters that it uses.
  if (key.length === 1 && element.closest<HTMLElement>('[data-keys]')?.dataset.keys?.includes(key))
    return true;
  if (clicked.has(element)) return false;
  if (key === ' ') return element.matches(PRESSED_BY_SPACE);
  if (!(element instanceof HTMLSelectElement) || key.length > 1) return false;
  const isChoosing =
    timeStamp - typedInListAt < TYPE_AHEAD_MS ||
    [...element.options].some(({ text }) => text.toLowerCase().startsWith(key.toLowerCase()));
  if (isChoosing) typedInListAt = timeStamp;
  return isChoosing;
}

function onPointerDown({ target }: PointerEvent): void {
  const element = target as Element;
  const control = element.closest('label')?.control ?? element.closest(PRESSED_BY_SPACE);
  if (control) clicked.add(control);
}

function onKeyDown({ key }: KeyboardEvent): void {
  if (key === 'Tab' || key.startsWith('Arrow')) clicked = new WeakSet();
}

/** Tells a control that was clicked from one that the keyboard reached. Returns a function that stops it. */
export function watchClicks(): () => void {
  window.addEventListener('pointerdown', onPointerDown, true);
  window.addEventListener('keydown', onKeyDown, true);
  return () => {
    window.removeEventListener('pointerdown', onPointerDown, true);
    window.removeEventListener('keydown', onKeyDown, true);
  };
}
