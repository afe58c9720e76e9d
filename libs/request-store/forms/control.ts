/** A native element or a `ControlValueAccessor`. Its content is a value in the form that it holds. */
export interface Control {
  read(): unknown;
  write(content: unknown): void;
  toContent(value: unknown): unknown;
  /** `sample` is a value that the field has held, which tells its type. */
  toValue(content: unknown, sample: unknown): unknown;
  /** Why the content cannot be saved, by the control's own rules. */
  problem(): string | undefined;
}
