/** The list that a combobox opens while the user types. The text is then a search, not yet a value. */
export interface Suggestions {
  /** Call it when the user types. */
  watch(input: EventTarget | null): void;
  /** Enter would choose an option. */
  hasActiveOption(): boolean;
  /** Runs `leave`; or if a press on the list is what took the focus, once the list has closed. */
  afterChoice(leave: () => void): void;
  stop(): void;
}

export function trackSuggestions(): Suggestions {
  let box: Element | undefined;
  let isPressed = false;
  let closing: MutationObserver | undefined;

  const isOpen = (): boolean => box?.getAttribute('aria-expanded') === 'true';

  const onPress = (event: Event): void => {
    const lists = box?.getAttribute('aria-controls')?.split(/\s+/) ?? [];
    isPressed = event.composedPath().some((node) => lists.includes((node as Element).id));
  };

  const stop = (): void => {
    box?.ownerDocument.removeEventListener('mousedown', onPress, true);
    closing?.disconnect();
    box = closing = undefined;
    isPressed = false;
  };

  return {
    watch: (input) => {
      stop();
      if (!(input as Element).matches('[role=combobox]')) return;
      box = input as Element;
      // A tap sends this too, and both send it before the focus moves.
      box.ownerDocument.addEventListener('mousedown', onPress, true);
    },
    hasActiveOption: () => isOpen() && !!box?.getAttribute('aria-activedescendant'),
    afterChoice: (leave) => {
      const end = (): void => {
        stop();
        leave();
      };
      if (!box || !isPressed || !isOpen()) return end();
      closing ??= new MutationObserver(() => isOpen() || end());
      closing.observe(box, { attributeFilter: ['aria-expanded'] });
    },
    stop,
  };
}
