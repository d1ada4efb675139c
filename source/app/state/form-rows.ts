import type { FormRow, Region } from './form.ts';
import type { Invocation } from './invocation.ts';

export function button(label: string, help: string, run: Invocation, region?: Region): FormRow {
  return { kind: 'button', name: run.join(' '), label, help, run, region };
}

export function remark(
  label: string,
  look?: 'muted' | 'error' | 'accent',
  region?: Region,
): FormRow {
  return { kind: 'remark', name: 'remark', label, look, region };
}

export function heading(label: string): FormRow {
  return { kind: 'heading', name: 'heading', label };
}
