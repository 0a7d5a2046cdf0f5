import {
  channels,
  type ChannelName,
  type Endpoint,
  type Handlers,
} from '#shared/contract/index.ts';
import { AppError } from '#shared/errors.ts';
import { describeIssues } from '#shared/validation.ts';
import { toFailure } from './failure.ts';
import type { Log } from './log.ts';

/** Validates a request, calls its handler and gives back the one result shape. Every request of `Group` needs a handler. */
export function createDispatcher<Group>(all: Handlers<Group>, log: Log): Endpoint['dispatch'] {
  const handlers = all as Partial<Handlers<typeof channels>>;
  return async (channel, input) => {
    try {
      const name = channel as ChannelName;
      const handler = Object.hasOwn(handlers, name) ? handlers[name] : undefined;
      if (!handler) throw new AppError('invalid-input', `There is no request "${channel}".`);
      const parsed = channels[name].input.safeParse(input);
      if (!parsed.success) throw new AppError('invalid-input', describeIssues(parsed.error));
      return { ok: true, value: (await handler(parsed.data as never)) ?? null };
    } catch (error) {
      const failure = toFailure(error);
      if (failure.code === 'internal') log(`${channel} failed`, error);
      return { ok: false, error: failure };
    }
  };
}

/** Handlers whose code is loaded by their first request, so that a feature costs nothing until it is used. */
export function lazyHandlers<Group extends object>(
  group: Group,
  load: () => Promise<Handlers<Group>>,
): Handlers<Group> {
  let loading: Promise<Handlers<Group>> | undefined;
  const forward = (name: string) => async (input: unknown) =>
    ((await (loading ??= load())) as Record<string, (input: unknown) => unknown>)[name]?.(input);
  return Object.fromEntries(
    Object.keys(group).map((name) => [name, forward(name)]),
  ) as Handlers<Group>;
}
