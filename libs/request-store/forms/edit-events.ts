import { untracked } from '@angular/core';
import { isGradual } from './native-control';
import { trackSuggestions } from './suggestions';

/** What the user does with a control. */
export interface EditListener {
  /** The content has changed, and more may follow. */
  type(): void;
  /** The content has changed, and the edit is complete. */
  change(): void;
  /** The user has left the control, or let go of it. */
  finish(): void;
  /** The user has pressed Enter. */
  submit(): void;
  discard(): void;
}

export interface EditEvents {
  /** An input method has text that the user has not accepted yet. */
  isComposing(): boolean;
  /** For an accessor, to report a change of its own, and that the user has left. */
  changed(): void;
  touched(): void;
  stop(): void;
}

const DATES = ['date', 'datetime-local', 'month', 'time', 'week'];

/** Tells typing from a finished edit. An accessor reports its changes itself, so `isNative` is off. */
export function listenToEdits(
  host: HTMLElement,
  isNative: boolean,
  listener: EditListener,
): EditEvents {
  let isComposing = false;
  let isKeyDown = false;
  let isStopped = false;
  let typing: Event | undefined;
  const suggestions = trackSuggestions();
  const leave = (): void => suggestions.afterChoice(listener.finish);

  // A browser may blur a control as it is removed, which must not save half-typed text.
  const unlessRemoved = (act: () => void): void =>
    queueMicrotask(() => !isStopped && host.isConnected && act());
  const onLeaving = ({ isTrusted }: Event, act: () => void): void =>
    isTrusted ? unlessRemoved(act) : act();

  const handlers: Record<string, (event: Event) => void> = {
    input: (event) => {
      if (!isGradual(event.target)) return;
      typing = event;
      if (isNative) listener.type();
      else suggestions.watch(event.target);
    },
    change: (event) => {
      if (!isNative) {
        // A slider that is let go is finished, though it keeps the focus.
        if ((event.target as HTMLInputElement).type === 'range') listener.finish();
        return;
      }
      if (!isGradual(host)) return listener.change();
      // A date changes with each digit: the year 2 comes on the way to 2030.
      if (isKeyDown && DATES.includes((host as HTMLInputElement).type)) return;
      onLeaving(event, listener.change);
    },
    compositionstart: () => {
      isComposing = true;
      listener.type();
    },
    compositionend: (event) => {
      isComposing = false;
      typing = event;
      listener.type();
    },
    keydown: (event) => {
      const { key, keyCode, target } = event as KeyboardEvent;
      isKeyDown = true;
      // Safari ends the composition before the key that ended it, and marks that key with 229.
      if (isComposing || keyCode === 229) return;
      if (key === 'Escape') listener.discard();
      const isInInput = (target as Element).localName === 'input';
      if (key === 'Enter' && isInInput && !suggestions.hasActiveOption()) listener.submit();
    },
    keyup: (event) => {
      isKeyDown = false;
      // A part of a date leaves an empty control's value empty, so no `input` tells of it.
      const isPartial = isNative && (host as HTMLInputElement).validity?.badInput;
      if (isPartial && (event as KeyboardEvent).key !== 'Escape') listener.type();
    },
    focusout: (event) => {
      isKeyDown = isComposing = false;
      if (host.contains((event as FocusEvent).relatedTarget as Node | null)) return;
      onLeaving(event, leave);
    },
  };

  // Removing an element fires events in the middle of a template's reactive context.
  const handle = (event: Event): void => untracked(() => handlers[event.type](event));
  // Captured, to come before an accessor's own listeners.
  for (const name of Object.keys(handlers)) host.addEventListener(name, handle, true);

  return {
    isComposing: () => isComposing,
    changed: () => untracked(typing?.eventPhase ? listener.type : listener.change),
    touched: () => unlessRemoved(leave),
    stop: () => {
      isStopped = true;
      suggestions.stop();
      for (const name of Object.keys(handlers)) host.removeEventListener(name, handle, true);
    },
  };
}
