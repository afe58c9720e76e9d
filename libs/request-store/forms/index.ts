export { bindForm as ɵbindForm, type RowForm } from './edit/bind-form';
export type { Controls as ɵControls } from './edit/controls';
export { blankFor as ɵblankFor, standsFor as ɵstandsFor } from './edit/field-types';
export {
  isPlain as ɵisPlain,
  isRecord as ɵisRecord,
  likeOriginal as ɵlikeOriginal,
} from './edit/paths';
export { hasUnsentEdits } from './edit/shelf';
export { injectRowForm } from './inject-row-form';
export { LocalTime } from './local-time';
export { type FieldConverter, RowField } from './row-field';
export type {
  EntityOf as ɵEntityOf,
  FormOptions as ɵFormOptions,
  RowOf as ɵRowOf,
} from './store-types';
