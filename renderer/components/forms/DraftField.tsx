import { useState, type ReactNode } from 'react';
import { Button } from '../Button.tsx';
import { TextField, type TextFieldProps } from './fields.tsx';
import { useSubmit } from './use-submit.ts';

interface DraftFieldProps extends Omit<TextFieldProps, 'value' | 'onChange'> {
  saved: string;
  defaultText?: string;
  formLabel?: string;
  action?: string;
  /** An error that it throws is shown at the field. */
  save: (text: string) => Promise<unknown>;
}

/** A typed setting with a Save button of its own. */
export function DraftField({
  saved,
  defaultText,
  formLabel,
  action = 'Save',
  save,
  ...field
}: DraftFieldProps): ReactNode {
  const [draft, setDraft] = useState<string | null>(null);
  const value = draft ?? saved;
  const { submit, isBusy, error } = useSubmit(async () => {
    await save(value);
    setDraft(null);
  });
  const canReset = defaultText !== undefined && value !== defaultText;
  return (
    <form className="field" aria-label={formLabel} onSubmit={submit}>
      <TextField
        {...field}
        code
        value={value}
        onChange={setDraft}
        error={draft !== null && error}
      />
      {(value !== saved || canReset) && (
        <div className="row">
          {value !== saved && (
            <Button type="submit" isPending={isBusy}>
              {action}
            </Button>
          )}
          {canReset && (
            <Button variant="link" onPress={() => setDraft(defaultText)}>
              Use the default
            </Button>
          )}
        </div>
      )}
    </form>
  );
}
