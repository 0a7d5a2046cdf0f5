import { create } from 'zustand';
import type { AppEvent, Endpoint } from '#shared/contract/index.ts';
import type { Result } from '#shared/errors.ts';

export const UNREACHABLE =
  'Podferry is not answering. Start it again, and open the link that it prints.';

export const useConnection = create(() => ({ lost: false }));

/** URLs are relative, so they carry the token that is in the page's own path. */
export async function post<Value>(
  url: string,
  body: BodyInit,
  problem = UNREACHABLE,
): Promise<Result<Value>> {
  try {
    const response = await fetch(url, { method: 'POST', body });
    if (response.ok) return (await response.json()) as Result<Value>;
    const message = `The request was refused (${response.status}). ${await response.text()}`;
    return { ok: false, error: { code: 'http', message } };
  } catch {
    return { ok: false, error: { code: 'network', message: problem } };
  }
}

export function openWebEndpoint(): Endpoint {
  const listeners = new Set<(event: AppEvent) => void>();
  const emit = (event: AppEvent): void => listeners.forEach((listener) => listener(event));
  const source = new EventSource('api/events');
  source.onmessage = ({ data }: MessageEvent<string>) => emit(JSON.parse(data) as AppEvent);
  // Requests wait for the stream, or the events that they cause could be missed.
  const settled = new Promise<void>((resolve) => {
    source.onopen = () => {
      if (useConnection.getState().lost) emit({ name: 'app.reset', payload: null });
      useConnection.setState({ lost: false });
      resolve();
    };
    source.onerror = () => {
      useConnection.setState({ lost: true });
      resolve();
    };
  });
  return {
    async dispatch(channel, input) {
      await settled;
      return post(`api/call/${channel}`, JSON.stringify(input));
    },
    subscribe(listener) {
      listeners.add(listener);
      return () => void listeners.delete(listener);
    },
  };
}
