import { useState, type ReactNode } from 'react';
import { TextField, type Controlled } from './fields.tsx';

/** Converts between text and a value. Unreadable text becomes a value that fails validation, such as NaN. */
export interface Notation<Value> {
  parse: (text: string) => Value;
  format: (value: Value) => string;
}

/** Null while empty. It takes 1,5 as well as 1.5, and 1,000 for a thousand. */
export const AMOUNT: Notation<number | null> = {
  parse(text) {
    const bare = text.replace(/\s/g, '').replace('−', '-');
    if (bare === '') return null;
    const isGrouped = /^[1-9]\d{0,2}(,\d{3})+$/.test(bare);
    const plain = isGrouped ? bare.replaceAll(',', '') : bare.replace(',', '.');
    return /^-?(\d+\.?\d*|\.\d+)$/.test(plain) ? Number(plain) : NaN;
  },
  format: (value) => (value === null || Number.isNaN(value) ? '' : String(value)),
};

export const WORDS: Notation<string[]> = {
  parse: (text) => text.split(',').flatMap((word) => word.trim() || []),
  format: (words) => words.join(', '),
};

interface ParsedFieldProps<Value> extends Controlled<Value> {
  notation: Notation<Value>;
  label: string;
  hint?: string;
  error?: string;
  placeholder?: string;
}

/** Reports every keystroke, so that a preview can follow, and leaves the text as it is typed. */
export function ParsedField<Value>({
  notation,
  value,
  onChange,
  ...field
}: ParsedFieldProps<Value>): ReactNode {
  const [typed, setTyped] = useState<string | null>(null);
  const isCurrent = typed !== null && String(notation.parse(typed)) === String(value);
  return (
    <TextField
      {...field}
      value={isCurrent ? typed : notation.format(value)}
      onChange={(text) => {
        setTyped(text);
        onChange(notation.parse(text));
      }}
    />
  );
}

/** Give it a placeholder that says what an empty field means. */
export function AmountField(props: Omit<ParsedFieldProps<number | null>, 'notation'>): ReactNode {
  return <ParsedField {...props} notation={AMOUNT} />;
}
