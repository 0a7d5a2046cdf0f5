import { reportError } from '../api/act.ts';
import { core } from '../api/core.ts';
import { useNavigation } from './navigation.ts';
import { toast, toastOffer } from './toasts.ts';

export interface Change {
  /** A sentence that starts with a verb, such as "Marked 3 episodes as played." */
  message: string;
  /** An error that it throws is shown as a toast. */
  undo: () => Promise<unknown>;
  /** Shows no toast, for a change that is plain to see and often repeated, such as moving a row. */
  isQuiet?: boolean;
}

interface Entry extends Change {
  screen: string;
  dismissToast?: () => void;
}

/** As many as the core keeps. */
const MAX_ENTRIES = 20;

/** The latest comes last. */
let entries: Entry[] = [];
let undoing = Promise.resolve();

function currentScreen(): string {
  const { screen, id } = useNavigation.getState().route;
  return `${screen}/${id}`;
}

function forget(old: readonly Entry[]): void {
  for (const entry of old) entry.dismissToast?.();
  entries = entries.filter((entry) => !old.includes(entry));
}

function undo(entry: Entry): Promise<void> {
  forget([entry]);
  const what = entry.message.replace(/^./, (letter) => letter.toLowerCase());
  // In turn, since each undo expects the state that the one before it leaves.
  undoing = undoing.then(entry.undo).then(() => toast(`Undone: ${what}`), reportError);
  return undoing;
}

/**
 * Runs `make`, and reports its change in a toast with Undo. Ctrl+Z undoes the change only on the
 * screen that was open when it began. `make` gives undefined if it changed nothing.
 */
export async function withUndo(make: () => Promise<Change | undefined>): Promise<void> {
  const screen = currentScreen();
  const change = await make();
  if (!change) return;
  const entry: Entry = { ...change, screen };
  if (!change.isQuiet)
    entry.dismissToast = toastOffer(change.message, { label: 'Undo', run: () => undo(entry) });
  entries.push(entry);
  forget(entries.slice(0, -MAX_ENTRIES));
}

export async function undoLatest(): Promise<void> {
  const screen = currentScreen();
  const latest = entries.findLast((entry) => entry.screen === screen);
  if (latest) await undo(latest);
  else toast('There is nothing to undo on this screen.');
}

core.on('app.reset', () => forget(entries));
