import './fields.css';
import { useId, type ReactNode, type Ref } from 'react';
import * as Aria from 'react-aria-components';
import { useSavedValue, type ChangeHandler } from './use-saved-value.ts';

/** A value that the parent holds. */
export interface Controlled<Value> {
  value: Value;
  onChange: (value: Value) => void;
}

interface FieldProps<Value> {
  label: string;
  value: Value;
  onChange: ChangeHandler<Value>;
  hint?: ReactNode;
  isDisabled?: boolean;
}

export interface Option<Value extends string> {
  value: Value;
  label: string;
}

/** A list, or labels by value. */
type Options<Value extends string> = readonly Option<Value>[] | Record<NoInfer<Value>, string>;

function listOf(options: Options<string>): readonly Option<string>[] {
  if (Array.isArray(options)) return options as Option<string>[];
  return Object.entries(options as Record<string, string>).map(([value, label]) => ({
    value,
    label,
  }));
}

function HintAndError({ hint, error }: { hint?: ReactNode; error?: ReactNode }): ReactNode {
  return (
    <>
      {hint && (
        <Aria.Text slot="description" className="field-hint">
          {hint}
        </Aria.Text>
      )}
      <Aria.FieldError className="field-error">
        <span role="alert">{error}</span>
      </Aria.FieldError>
    </>
  );
}

export interface TextFieldProps extends Omit<FieldProps<string>, 'onChange'> {
  onChange: (value: string) => void;
  error?: ReactNode;
  placeholder?: string;
  autoFocus?: boolean;
  /** For templates, paths and JSON. */
  code?: boolean;
  /** Makes it a text area. */
  rows?: number;
  type?: 'text' | 'password' | 'datetime-local';
  inputRef?: Ref<HTMLInputElement>;
}

export function TextField({
  label,
  hint,
  error,
  placeholder,
  code,
  rows,
  inputRef,
  ...props
}: TextFieldProps): ReactNode {
  const input = {
    className: code ? 'input code' : 'input',
    placeholder,
    spellCheck: false,
    dir: code ? 'ltr' : 'auto',
  };
  return (
    <Aria.TextField
      {...props}
      className="field"
      isInvalid={Boolean(error)}
      validationBehavior="aria"
      autoComplete="off"
    >
      <Aria.Label className="field-label">{label}</Aria.Label>
      {rows ? <Aria.TextArea {...input} rows={rows} /> : <Aria.Input {...input} ref={inputRef} />}
      <HintAndError hint={hint} error={error} />
    </Aria.TextField>
  );
}

/** Reports a whole number within its limits, on Enter or on leaving the field. */
export function NumberField({
  label,
  hint,
  value,
  onChange,
  min,
  max,
  isDisabled,
}: FieldProps<number> & { min: number; max?: number }): ReactNode {
  const [shown, change] = useSavedValue(value, onChange);
  return (
    <Aria.NumberField
      className="field"
      value={shown}
      minValue={min}
      maxValue={max}
      step={1}
      isDisabled={isDisabled}
      isWheelDisabled
      onChange={(next) => {
        if (!Number.isNaN(next)) change(next);
      }}
    >
      <Aria.Label className="field-label">{label}</Aria.Label>
      <Aria.Input className="input input-number" />
      <HintAndError hint={hint} />
    </Aria.NumberField>
  );
}

export function SelectField<Value extends string>({
  label,
  hint,
  value,
  onChange,
  options,
  isDisabled,
  inline,
}: FieldProps<Value> & { options: Options<Value>; inline?: boolean }): ReactNode {
  const id = useId();
  const [shown, change] = useSavedValue(value, onChange);
  return (
    <div className={inline ? 'field field-inline' : 'field'}>
      <label className="field-label" htmlFor={id}>
        {label}
      </label>
      <select
        id={id}
        className="input"
        value={shown}
        disabled={isDisabled}
        aria-describedby={hint ? `${id}-hint` : undefined}
        onChange={({ target }) => change(target.value as Value)}
      >
        {listOf(options).map((option) => (
          <option key={option.value} value={option.value}>
            {option.label}
          </option>
        ))}
      </select>
      {hint && (
        <span id={`${id}-hint`} className="field-hint">
          {hint}
        </span>
      )}
    </div>
  );
}

/** A switch takes effect at once; a checkbox is part of a form. */
export function Toggle({
  label,
  hint,
  value,
  onChange,
  isDisabled,
  kind = 'checkbox',
}: FieldProps<boolean> & { kind?: 'checkbox' | 'switch' }): ReactNode {
  const id = useId();
  const [shown, change] = useSavedValue(value, onChange);
  return (
    <div className="toggle">
      <input
        id={id}
        type="checkbox"
        role={kind === 'switch' ? kind : undefined}
        checked={shown}
        disabled={isDisabled}
        aria-describedby={hint ? `${id}-hint` : undefined}
        onChange={({ target }) => change(target.checked)}
      />
      <label htmlFor={id}>{label}</label>
      {hint && (
        <span id={`${id}-hint`} className="field-hint">
          {hint}
        </span>
      )}
    </div>
  );
}

/** A few choices side by side, such as a list's filters. The label is not shown. */
export function Segments<Value extends string>({
  label,
  value,
  onChange,
  options,
}: Omit<FieldProps<Value>, 'hint' | 'isDisabled'> & { options: Options<Value> }): ReactNode {
  const [shown, change] = useSavedValue(value, onChange);
  return (
    <Aria.ToggleButtonGroup
      className="segments"
      aria-label={label}
      disallowEmptySelection
      selectedKeys={[shown]}
      onSelectionChange={([key]) => change(key as Value)}
    >
      {listOf(options).map((option) => (
        <Aria.ToggleButton key={option.value} id={option.value} className="segment">
          {option.label}
        </Aria.ToggleButton>
      ))}
    </Aria.ToggleButtonGroup>
  );
}
