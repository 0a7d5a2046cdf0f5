import { create } from 'zustand';

export interface Toast {
  id: number;
  tone: 'info' | 'error';
  message: string;
  stays?: boolean;
  /** A toast takes the place of one with the same topic. */
  topic?: string;
  details?: readonly string[];
  action?: { label: string; run: () => unknown };
}

const MAX_TOASTS = 3;
let lastId = 0;

export const useToasts = create<{ toasts: Toast[] }>(() => ({ toasts: [] }));

function show(content: Omit<Toast, 'id'>): number {
  useToasts.setState(({ toasts }) => ({
    toasts: [
      ...toasts.filter(
        ({ message, topic }) => message !== content.message && (!topic || topic !== content.topic),
      ),
      { ...content, id: ++lastId },
    ].slice(-MAX_TOASTS),
  }));
  return lastId;
}

export function toast(message: string, action?: Toast['action'], topic?: string): void {
  show({ tone: 'info', message, action, topic });
}

export function toastUntilDismissed(
  message: string,
  action?: Toast['action'],
  topic?: string,
): void {
  show({ tone: 'info', message, action, topic, stays: true });
}

/** Stays until it is dismissed. */
export function toastError(message: string, details?: readonly string[], topic?: string): void {
  show({ tone: 'error', message, details, topic, stays: true });
}

export function dismissToast(id: number): void {
  useToasts.setState(({ toasts }) => ({ toasts: toasts.filter((each) => each.id !== id) }));
}

/** A toast whose action can expire. Returns a function that dismisses the toast. */
export function toastOffer(message: string, action: Toast['action']): () => void {
  const id = show({ tone: 'info', message, action });
  return () => dismissToast(id);
}
