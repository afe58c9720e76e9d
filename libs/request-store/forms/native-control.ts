import { ɵequal as equal } from 'request-store/rx';
import type { Control } from './control';
import { fromText, toText } from './native-values';

export function isNative({ localName }: Element): boolean {
  return ['input', 'textarea', 'select'].includes(localName);
}

/** Whether an edit of the element takes several `input` events. */
export function isGradual(target: EventTarget | null): boolean {
  const { localName, type } = target as HTMLInputElement;
  return localName !== 'select' && type !== 'checkbox' && type !== 'radio';
}

/** Whether the user types into the element. A slider or a colour picker takes steps, but no text. */
export function takesText(element: Element): boolean {
  const { type } = element as HTMLInputElement;
  return isNative(element) && isGradual(element) && type !== 'range' && type !== 'color';
}

export function nativeControl(element: HTMLElement): Control {
  const input = element as HTMLInputElement;
  const problem = (): string | undefined =>
    input.validity?.valid === false ? input.validationMessage : undefined;
  if (element.localName === 'select') return { ...select(element as HTMLSelectElement), problem };
  if (isGradual(input)) return { ...text(input), problem };
  const isRadio = input.type === 'radio';
  return {
    read: () => input.checked,
    write: (content) => (input.checked = !!content),
    toContent: (value) => (isRadio ? toText(value, 'radio') === input.value : !!value),
    toValue: (content, sample) => (isRadio ? fromText(input.value, 'radio', sample) : content),
    problem,
  };
}

function text(input: HTMLInputElement): Omit<Control, 'problem'> {
  return {
    read: () => input.value,
    write: (content) => {
      const [before, after] = [input.value, String(content ?? '')];
      // Text that is no number or date reads as empty, and has to be wiped all the same.
      if (after === before && !input.validity?.badInput) return;
      const { selectionStart: start, selectionEnd: end } = input;
      input.value = after;
      if (typeof start !== 'number' || !input.matches(':focus')) return;
      // Setting a value moves the caret, and someone who selected all is about to type over it.
      const place = (at: number | null): number | null =>
        at === before.length ? after.length : at;
      input.setSelectionRange(place(start), place(end));
    },
    toContent: (value) => toText(value, input.type),
    toValue: (content, sample) => fromText(content as string, input.type, sample),
  };
}

function select(element: HTMLSelectElement): Omit<Control, 'problem'> {
  const options = (): HTMLOptionElement[] => Array.from(element.querySelectorAll('option'));
  const read = (): unknown =>
    element.multiple
      ? options().flatMap(({ selected, value }) => (selected ? value : []))
      : element.value;
  return {
    read,
    write: (content) => {
      const chosen = [content].flat().map(String);
      if (!('selectedIndex' in element)) {
        // The server's DOM has no selection, and only the attribute reaches the browser.
        for (const option of options()) {
          if (chosen.includes(option.value)) option.setAttribute('selected', '');
          else option.removeAttribute('selected');
        }
      } else if (element.multiple) {
        for (const option of options()) option.selected = chosen.includes(option.value);
      } else if (!equal(read(), content) || element.selectedIndex < 0) element.value = chosen[0];
    },
    toContent: (value) =>
      element.multiple ? ((value ?? []) as unknown[]).map(String) : toText(value, 'select'),
    toValue: (content, sample) =>
      Array.isArray(content)
        ? content.map((item) => fromText(item, 'select', sample))
        : fromText(content as string, 'select', sample),
  };
}
