export { injectRowForm, type RowForm } from './inject-row-form';
export { type FieldConverter, RowField } from './row-field';
