import type { ControlValueAccessor } from '@angular/forms';
import { ɵcopy as copy, ɵequal as equal } from 'request-store/rx';
import type { Control } from './control';

export function accessorControl(
  accessor: ControlValueAccessor,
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
    problem: () => undefined,
  };
}
