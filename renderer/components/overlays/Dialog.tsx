import './Dialog.css';
import type { ReactNode } from 'react';
import { Dialog as AriaDialog, Heading, Modal, ModalOverlay } from 'react-aria-components';
import { create } from 'zustand';
import { Button } from '../Button.tsx';
import { ErrorBoundary } from '../ErrorBoundary.tsx';
import { Notice } from '../Notice.tsx';
import { useSubmit } from '../forms/use-submit.ts';

interface OpenDialog {
  id: number;
  content: ReactNode;
  dismiss: () => void;
}

const useDialogs = create<{ open: OpenDialog[] }>(() => ({ open: [] }));
let lastId = 0;

/** Resolves to what `close` is given, or to undefined when the user backs out. */
export function openDialog<Answer = undefined>(
  render: (close: (answer?: Answer) => void) => ReactNode,
): Promise<Answer | undefined> {
  return new Promise((resolve) => {
    const id = ++lastId;
    function close(answer?: Answer): void {
      useDialogs.setState(({ open }) => ({ open: open.filter((each) => each.id !== id) }));
      resolve(answer);
    }
    const dialog = { id, content: render(close), dismiss: () => close() };
    useDialogs.setState(({ open }) => ({ open: [...open, dialog] }));
  });
}

export function hasOpenDialog(): boolean {
  return useDialogs.getState().open.length > 0;
}

export function DialogHost(): ReactNode {
  return useDialogs(({ open }) => open).map(({ id, content, dismiss }) => (
    <ModalOverlay key={id} className="dialog-overlay" isOpen onOpenChange={dismiss}>
      <Modal className="dialog-frame">
        <ErrorBoundary>{content}</ErrorBoundary>
      </Modal>
    </ModalOverlay>
  ));
}

interface DialogProps {
  title: string;
  wide?: boolean;
  children?: ReactNode;
}

function Frame({ title, wide, children }: DialogProps): ReactNode {
  return (
    <AriaDialog className={wide ? 'dialog dialog-wide stack' : 'dialog stack'}>
      <Heading slot="title">
        <bdi>{title}</bdi>
      </Heading>
      {children}
    </AriaDialog>
  );
}

/** A dialog with only a Close button. */
export function Sheet({ children, ...frame }: DialogProps): ReactNode {
  return (
    <Frame {...frame}>
      {children}
      <div className="dialog-buttons">
        <Button slot="close">Close</Button>
      </div>
    </Frame>
  );
}

interface FormDialogProps extends DialogProps {
  submitLabel: string;
  /** Must close the dialog itself. An error that it throws is shown in the dialog. */
  onSubmit: () => unknown;
  canSubmit?: boolean;
  danger?: boolean;
}

export function FormDialog({
  submitLabel,
  onSubmit,
  canSubmit = true,
  danger,
  children,
  ...frame
}: FormDialogProps): ReactNode {
  const { submit, isBusy, error } = useSubmit(onSubmit);
  return (
    <Frame {...frame}>
      <form className="stack" onSubmit={submit}>
        {children}
        {error && <Notice tone="error">{error}</Notice>}
        <div className="dialog-buttons">
          <Button slot="close" autoFocus={danger}>
            {submitLabel.startsWith('Cancel') ? 'Go back' : 'Cancel'}
          </Button>
          <Button
            type="submit"
            variant={danger ? 'danger' : 'primary'}
            isDisabled={!canSubmit}
            isPending={isBusy}
          >
            {submitLabel}
            {isBusy && '…'}
          </Button>
        </div>
      </form>
    </Frame>
  );
}
