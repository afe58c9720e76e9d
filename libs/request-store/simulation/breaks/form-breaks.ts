import type { Break } from './breaks';

const inForms = (name: string, file: string, from: string, to: string): Break => ({
  name: `Forms: ${name}`,
  family: 'typing',
  file: `../forms/${file}`,
  from,
  to,
});

export const FORM_BREAKS: readonly Break[] = [
  inForms(
    'a reload during typing hides a conflict',
    'edit/editor.ts',
    'access.basedOn({ id: row.id, changes }, base)',
    '{ id: row.id, changes }',
  ),
  inForms(
    'a blank control is sent as an item',
    'reactive-values.ts',
    'isEmpty ? [] :',
    'false ? [] :',
  ),
  inForms(
    'a line loses what has no control',
    'reactive-values.ts',
    'origin ? origin.value : {}',
    '{}',
  ),
  inForms(
    'a cleared field is left out',
    'edit/paths.ts',
    '[key, next[key] ?? null]',
    '[key, next[key] ?? undefined]',
  ),
  inForms(
    'a local time is sent with no zone',
    'edit/field-types.ts',
    'hasZone && LOCAL_TIME',
    'false && LOCAL_TIME',
  ),
  inForms(
    'a form stays with its old slug',
    'edit/bound-row.ts',
    'before.row?.currentId ?? before.id',
    'given ?? before.id',
  ),
  inForms(
    'a reopened form hides refused values',
    'edit/bind-form.ts',
    'showsFailed: () => true',
    'showsFailed: () => false',
  ),
  inForms(
    "the server's messages do not show",
    'edit/bind-form.ts',
    '!failed || muted.has(failed.order)',
    'true',
  ),
  inForms(
    'a corrected draft leaves its failure',
    'edit/bind-form.ts',
    'return editor.retryDraft();',
    'return createRow();',
  ),
  inForms('a closed form drops its edit', 'edit/shelf.ts', 'left.edit.put(field)', 'undefined'),
  inForms(
    'a change in place goes unnoticed',
    '../src/store/warn-of-mutation.ts',
    'check(before.confirmed);',
    '',
  ),
];
