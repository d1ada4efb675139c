// The rows that all pages of the information window are made of.
import { fieldOf } from '../../app/state/field.ts';
import type { FormRow } from '../../app/state/form.ts';
import type { InfoState } from './state.ts';

type TextRow = Extract<FormRow, { kind: 'text' }>;

export function fact(label: string, value: string | false | undefined): FormRow[] {
  return value ? [{ kind: 'fact', name: 'fact', label, value }] : [];
}

export function textRow(
  { values }: InfoState,
  name: string,
  label: string,
  more: Partial<TextRow> = {},
): FormRow {
  return { kind: 'text', name, label, field: fieldOf(String(values[name] ?? '')), ...more };
}

export function choiceRow(
  { values }: InfoState,
  name: string,
  label: string,
  labels: Readonly<Record<string, string>>,
  help: string,
): FormRow {
  const chosen = String(values[name]);
  const known = Object.hasOwn(labels, chosen) ? chosen : (Object.keys(labels)[0] ?? '');
  return { kind: 'choice', name, label, labels, chosen: known, help };
}
