import { type ControlValueAccessor, FormControl, type Validator } from '@angular/forms';
import { ɵcopy as copy, ɵequal as equal } from 'request-store/rx';
import type { Control } from './control';

export function accessorControl(
  host: HTMLElement,
  accessor: ControlValueAccessor & Partial<Validator>,
  onChange: () => void,
  onTouched: () => void,
): Control {
  let content: unknown;
  let isWriting = false;
  accessor.registerOnChange((value: unknown) => {
    // Some accessors report what was written to them.
    if (isWriting) return;
    content = copy(value ?? null);
    onChange();
  });
  accessor.registerOnTouched(onTouched);
  return {
    read: () => content,
    write: (next) => {
      if (equal(next, content)) return;
      content = next;
      isWriting = true;
      try {
        // A copy, since some accessors change an array or an object in place.
        accessor.writeValue(copy(next));
      } finally {
        isWriting = false;
      }
    },
    toContent: (value) => value ?? null,
    toValue: (value) => value,
    problem: () => {
      // A date picker reports text that it cannot read as no date, which would erase the field.
      const isEmpty = content === null || (content instanceof Date && Number.isNaN(+content));
      const hasText = host.localName === 'input' && !!(host as HTMLInputElement).value.trim();
      const isUnread = isEmpty && hasText && accessor.validate?.(new FormControl(content));
      return isUnread ? 'Enter a valid value.' : undefined;
    },
  };
}
