import { useState, type ReactNode } from 'react';
import { act, reportError } from '../../api/act.ts';
import { bridge } from '../../api/core.ts';
import { TextField, type TextFieldProps } from '../forms/fields.tsx';
import { FormDialog, openDialog } from './Dialog.tsx';

export async function confirm(question: {
  title: string;
  body: ReactNode;
  action: string;
  danger?: boolean;
}): Promise<boolean> {
  const { title, body, action, danger = true } = question;
  const answer = await openDialog<boolean>((close) => (
    <FormDialog title={title} submitLabel={action} danger={danger} onSubmit={() => close(true)}>
      <p>{body}</p>
    </FormDialog>
  ));
  return answer === true;
}

interface TextQuestion extends Omit<TextFieldProps, 'value' | 'onChange'> {
  title: string;
  action: string;
  /** Shown above the field. */
  intro?: ReactNode;
  initial?: string;
  /** An error that it throws is shown in the dialog, which stays open. */
  submit: (text: string) => Promise<unknown>;
}

export function TextDialog({
  title,
  action,
  intro,
  initial = '',
  submit,
  ...field
}: TextQuestion): ReactNode {
  const [text, setText] = useState(initial);
  return (
    <FormDialog
      title={title}
      submitLabel={action}
      canSubmit={text.trim() !== ''}
      onSubmit={() => submit(text.trim())}
    >
      {intro && <p>{intro}</p>}
      <TextField {...field} value={text} onChange={setText} autoFocus />
    </FormDialog>
  );
}

export async function askText(question: TextQuestion): Promise<void> {
  await openDialog((close) => (
    <TextDialog {...question} submit={(text) => question.submit(text).then(() => close())} />
  ));
}

/** Windows puts quotes around a copied path. */
export const unquotePath = (text: string): string => text.trim().replace(/^"(.+)"$/, '$1');

/** The system's picker on the desktop. A browser cannot pick folders on the core's disk, so there the path is typed. */
export async function askFolder(question: Omit<TextQuestion, 'label'>): Promise<void> {
  if (!bridge) {
    const submit = (text: string): Promise<unknown> => question.submit(unquotePath(text));
    return askText({ ...question, label: 'Full path of the folder', submit });
  }
  const path = await act('app.chooseFolder', { title: question.title });
  if (path) await question.submit(path).catch(reportError);
}
