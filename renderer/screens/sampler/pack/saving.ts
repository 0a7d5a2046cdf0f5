import type { InputOf } from '#shared/contract/index.ts';
import { act } from '../../../api/act.ts';

const REST_MS = 300;

let waiting: InputOf<'packs.editSample'> | null = null;
let timer: ReturnType<typeof setTimeout> | undefined;
let saving: Promise<unknown> = Promise.resolve();

/** Await this before any request that reads the pack. */
export async function saveEdits(): Promise<void> {
  clearTimeout(timer);
  const request = waiting;
  waiting = null;
  if (request) saving = saving.then(() => act('packs.editSample', request));
  await saving;
}

/** A drag is saved once, when it has come to rest. */
export function saveSoon(request: InputOf<'packs.editSample'>): void {
  if (waiting?.sampleId !== request.sampleId) void saveEdits();
  clearTimeout(timer);
  waiting = request;
  timer = setTimeout(() => void saveEdits(), REST_MS);
}
