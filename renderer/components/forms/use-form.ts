import { useState } from 'react';
import type { z } from 'zod';
import { describeIssue } from './field-problems.ts';

export interface FieldBinding<Value, Typed = Value> {
  value: Value;
  onChange: (value: Typed) => void;
  error: string | undefined;
}

export interface ListBinding<List> extends FieldBinding<List> {
  problemAt: (row: number, key: PropertyKey) => string | undefined;
}

export interface Form<Values> {
  values: Values;
  isValid: boolean;
  /** The props that tie a field to one of the values. */
  field: <Key extends keyof Values>(key: Key) => FieldBinding<Values[Key]>;
  list: <Key extends keyof Values>(key: Key) => ListBinding<Values[Key]>;
  problemAt: (...path: PropertyKey[]) => string | undefined;
}

/** Values that are checked as they are typed. An empty field shows no error until it is edited. */
export function useForm<Values>(schema: z.ZodType, initial: Values): Form<Values> {
  const [values, setValues] = useState(initial);
  const [touched, setTouched] = useState<PropertyKey[]>([]);
  const issues = schema.safeParse(values).error?.issues ?? [];
  function problemAt(...path: PropertyKey[]): string | undefined {
    const issue = issues.find((each) => path.every((step, at) => each.path[at] === step));
    return issue && describeIssue(issue);
  }
  const field: Form<Values>['field'] = (key) => ({
    value: values[key],
    error: values[key] === '' && !touched.includes(key) ? undefined : problemAt(key),
    onChange(value) {
      setValues((before) => ({ ...before, [key]: value }));
      setTouched((before) => (before.includes(key) ? before : [...before, key]));
    },
  });
  return {
    values,
    isValid: issues.length === 0,
    problemAt,
    field,
    list: (key) => ({ ...field(key), problemAt: (...path) => problemAt(key, ...path) }),
  };
}
