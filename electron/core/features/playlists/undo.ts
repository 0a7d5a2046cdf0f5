import { randomUUID } from 'node:crypto';
import type { Undoable } from '#shared/contract/playlists.ts';
import { AppError } from '#shared/errors.ts';
import type { Reversible } from '../../store/playlist-entries.ts';

const MAX_UNDOS = 20;

export class UndoLog {
  readonly #reverts = new Map<string, () => void>();

  record({ changed, revert }: Reversible): Undoable {
    const undoId = randomUUID();
    this.#reverts.set(undoId, revert);
    for (const old of [...this.#reverts.keys()].slice(0, -MAX_UNDOS)) this.#reverts.delete(old);
    return { changed, undoId };
  }

  undo(undoId: string): void {
    const revert = this.#reverts.get(undoId);
    if (!revert) throw new AppError('not-found', 'That change can no longer be undone.');
    revert();
    this.#reverts.delete(undoId);
  }
}
