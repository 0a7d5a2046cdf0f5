import { useState } from 'react';

/** A handler that saves to the core resolves to false when that failed. */
export type ChangeHandler<Value> = ((value: Value) => void) | ((value: Value) => Promise<boolean>);

/** Shows a change at once while the core saves it, and takes it back if that fails. */
export function useSavedValue<Value>(
  value: Value,
  onChange: ChangeHandler<Value>,
): [Value, (next: Value) => void] {
  const [pending, setPending] = useState<{ replaces: Value; value: Value } | null>(null);
  if (pending && !Object.is(pending.replaces, value)) setPending(null);
  function change(next: Value): void {
    const saving: unknown = onChange(next);
    if (!(saving instanceof Promise)) return;
    setPending({ replaces: value, value: next });
    void saving.then((saved) => {
      if (!saved) setPending(null);
    });
  }
  return [pending ? pending.value : value, change];
}
