import type { ReactNode } from 'react';
import { FileTrigger } from 'react-aria-components';
import { Button, type ButtonProps } from '../Button.tsx';

interface FileButtonProps extends Omit<ButtonProps, 'onPress'> {
  accept?: string[];
  many?: boolean;
  /** Gets at least one file. */
  onFiles: (files: [File, ...File[]]) => unknown;
}

export function FileButton({ accept, many, onFiles, ...button }: FileButtonProps): ReactNode {
  function select(list: FileList | null): void {
    const [first, ...rest] = Array.from(list ?? []);
    if (first) onFiles([first, ...rest]);
  }
  return (
    <FileTrigger acceptedFileTypes={accept} allowsMultiple={many} onSelect={select}>
      <Button {...button} />
    </FileTrigger>
  );
}
