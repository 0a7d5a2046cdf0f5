import type { ReactNode } from 'react';
import { PLAYER_KEYS } from '#shared/player-keys.ts';
import { openDialog, Sheet } from '../components/overlays/Dialog.tsx';
import { LIST_KEYS } from '../screens/episodes/list-keys.ts';
import { describeKeys } from '../text/keys.ts';

export interface Shortcut {
  label: string;
  keys: string;
}

const PLAYER_SHORTCUTS = Object.values(PLAYER_KEYS).map(({ label, keys }) => ({
  label,
  keys: keys.join(' or '),
}));

function Group({ title, shortcuts }: { title: string; shortcuts: readonly Shortcut[] }): ReactNode {
  return (
    <div>
      <h3>{title}</h3>
      <dl>
        {shortcuts.map(({ label, keys }) => (
          <div key={label} className="row">
            <dt>{label}</dt>
            <dd>
              <kbd>{describeKeys(keys)}</kbd>
            </dd>
          </div>
        ))}
      </dl>
    </div>
  );
}

export function openShortcutSheet(anywhere: readonly Shortcut[]): void {
  void openDialog(() => (
    <Sheet title="Keyboard shortcuts" wide>
      <div className="shortcuts">
        <Group title="Anywhere" shortcuts={anywhere} />
        <Group title="The player" shortcuts={PLAYER_SHORTCUTS} />
        <Group title="In a list of episodes" shortcuts={Object.values(LIST_KEYS)} />
      </div>
    </Sheet>
  ));
}
