import { X } from 'lucide-react';
import { useEffect, useState, type ReactNode } from 'react';
import { Button } from '../components/Button.tsx';
import { Notice } from '../components/Notice.tsx';
import { dismissToast, useToasts, type Toast } from '../state/toasts.ts';

const SHOWN_MS = 6000;

function ToastView({ id, tone, stays, message, details, action }: Toast): ReactNode {
  const [isHeld, setHeld] = useState(false);
  useEffect(() => {
    if (stays || isHeld) return;
    const timer = setTimeout(() => dismissToast(id), SHOWN_MS);
    return () => clearTimeout(timer);
  }, [id, stays, isHeld]);
  function runAction(): void {
    dismissToast(id);
    action?.run();
  }
  const buttons = (
    <>
      {action && <Button onPress={runAction}>{action.label}</Button>}
      <Button variant="quiet" icon={X} aria-label="Dismiss" onPress={() => dismissToast(id)} />
    </>
  );
  return (
    <div
      onPointerEnter={() => setHeld(true)}
      onPointerLeave={() => setHeld(false)}
      onFocus={() => setHeld(true)}
      onBlur={() => setHeld(false)}
    >
      <Notice tone={tone} details={details} actions={buttons}>
        {message}
      </Notice>
    </div>
  );
}

export function Toasts(): ReactNode {
  const toasts = useToasts((state) => state.toasts);
  return (
    <section className="toasts" aria-label="Messages" aria-live="polite" data-react-aria-top-layer>
      {toasts.map((each) => (
        <ToastView key={each.id} {...each} />
      ))}
    </section>
  );
}
