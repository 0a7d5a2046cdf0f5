import { Plus, X } from 'lucide-react';
import type { ReactNode } from 'react';
import { Button, IconButton } from '../../components/Button.tsx';
import type { Notation } from '../../components/forms/ParsedField.tsx';
import { TextField } from '../../components/forms/fields.tsx';
import type { FieldBinding, ListBinding } from '../../components/forms/use-form.ts';
import { formatTime, parseTime } from '../../text/time.ts';
import type { ShowDetails } from '#shared/publication.ts';

export const TIME: Notation<number> = {
  parse: (text) => parseTime(text) ?? NaN,
  format: (seconds) => (Number.isNaN(seconds) ? '' : formatTime(seconds).replace('.000', '')),
};

type Cells<Row> = <Key extends keyof Row>(key: Key) => FieldBinding<Row[Key]>;

interface RowsProps<Row> {
  list: ListBinding<Row[]>;
  /** Such as "person". */
  noun: string;
  blank: NoInfer<Row>;
  children: (cell: Cells<Row>) => ReactNode;
}

/** A list in a form, with the same fields in each row. */
export function Rows<Row>({ list, noun, blank, children }: RowsProps<Row>): ReactNode {
  const { value: rows, onChange, problemAt } = list;
  const cellsOf =
    (row: Row, at: number): Cells<Row> =>
    (key) => ({
      value: row[key],
      error: row === blank ? undefined : problemAt(at, key),
      onChange: (value) => onChange(rows.with(at, { ...row, [key]: value })),
    });
  return (
    <div className="column">
      {rows.map((row, at) => (
        <div
          key={at}
          className="row bordered form-row"
          role="group"
          aria-label={`${noun} ${at + 1}`}
        >
          <div className="field-grid">{children(cellsOf(row, at))}</div>
          <IconButton
            icon={X}
            label={`Remove ${noun} ${at + 1}`}
            onPress={() => onChange(rows.toSpliced(at, 1))}
          />
        </div>
      ))}
      <div>
        <Button icon={Plus} onPress={() => onChange([...rows, blank])}>
          Add a {noun}
        </Button>
      </div>
    </div>
  );
}

type Person = ShowDetails['people'][number];
const NOBODY: Person = { value: '', role: 'host', group: '', img: '', href: '' };

export function People({ list }: { list: ListBinding<Person[]> }): ReactNode {
  return (
    <Rows list={list} noun="person" blank={NOBODY}>
      {(cell) => (
        <>
          <TextField label="Name" {...cell('value')} />
          <TextField label="Role" {...cell('role')} />
          <TextField label="Picture URL" {...cell('img')} />
          <TextField label="Web page" {...cell('href')} />
        </>
      )}
    </Rows>
  );
}
