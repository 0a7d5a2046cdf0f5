import type { ChannelName, InputOf, OutputOf } from '#shared/contract/index.ts';
import { AppError, messageOf, type Failure } from '#shared/errors.ts';
import { toastError } from '../state/toasts.ts';
import { core } from './core.ts';

export function isCancellation(error: unknown): boolean {
  return error instanceof AppError && error.code === 'cancelled';
}

export function reportError(error: unknown): undefined {
  if (!isCancellation(error)) toastError(messageOf(error));
}

/** Sends a request. On failure it shows a toast and resolves to undefined. */
export function act<Name extends ChannelName>(
  channel: Name,
  input: InputOf<Name>,
): Promise<OutputOf<Name> | undefined> {
  return core.call(channel, input).catch(reportError);
}

/** Like `act`, where only success matters. */
export async function succeeds<Name extends ChannelName>(
  channel: Name,
  input: InputOf<Name>,
): Promise<boolean> {
  return (await act(channel, input)) !== undefined;
}

/** For a request that reports failures in its answer, when it was asked to do one thing only. */
export function throwFirst([failure]: readonly Failure[]): void {
  if (failure) throw new AppError(failure.code, failure.message);
}
