import type { Message } from './field-status';
import type { Fields, Path } from './paths';

/**
 * A reactive form or a signal form, as a set of fields. Values go in and come out as the entity
 * holds them: with whatever has no control, and without the blanks that stand for missing values.
 */
export interface Controls {
  /** `entity` is what the form is about to show. */
  paths(entity?: Fields): Path[];
  /** What the field holds while there is no row. */
  initial(path: Path): unknown;
  /** With `isClosing`, it includes text that a debounce or `updateOn` still holds back. */
  read(path: Path, isClosing?: boolean): unknown;
  /** True if that has changed a control. */
  write(path: Path, value: unknown): boolean;
  /** How the app has added or removed controls since this was last asked, or since `write`. */
  resizing?(path: Path): 'to fit' | 'otherwise' | undefined;
  /** False for a field that is not to be sent, such as a disabled one. */
  isActive(path: Path): boolean;
  /** The control holds text that has not reached the form yet. */
  isTyping(path: Path): boolean;
  /** The form's own mark that the user has changed the control. */
  isDirty(path: Path): boolean;
  markPristine(path: Path): void;
  markUntouched(): void;
  showMessages(messages: readonly Message[]): void;
  /**
   * Whether the form may be saved, whatever the server has said of it. If not, it marks all controls
   * as touched. A promise means: ask again once the validators have answered.
   */
  validate(): boolean | Promise<unknown>;
}
