import {
  afterRenderEffect,
  type AfterViewChecked,
  ChangeDetectorRef,
  computed,
  Directive,
  effect,
  ElementRef,
  inject,
  input,
  linkedSignal,
  type OnDestroy,
  type OnInit,
  type Signal,
  signal,
  untracked,
} from '@angular/core';
import { type ControlValueAccessor, NG_VALUE_ACCESSOR, NgControl } from '@angular/forms';
import { ɵequal as equal } from 'request-store/rx';
import { accessorControl } from './accessor-control';
import { bindRow } from './bound-row';
import type { Control } from './control';
import { type EditEvents, listenToEdits } from './edit-events';
import { FieldNgControl } from './field-ng-control';
import { failureOn, messagesOf, pendingOn } from './field-status';
import { linkMessages } from './link-messages';
import { isNative, nativeControl } from './native-control';
import { valueAt } from './paths';
import type { EntityOf, FieldOf, RowOf, UpdateOf, ValueOf } from './store-types';

declare const ngDevMode: unknown;

/** Translates between a field's value and what its control holds, such as cents and `$1.50`. */
export interface FieldConverter<Value, Content = string> {
  readonly format: (value: Value) => Content;
  /** Throw an error to refuse the content. Its message becomes the field's. */
  readonly parse: (content: Content) => Value;
}

/** Where the user's edit stands. While it is `none`, the control follows the row. */
interface Editing {
  readonly phase: 'none' | 'unsent' | 'sent';
  /** Why the content could not be sent. */
  readonly problem?: string;
}

let lastId = 0;

function oneOf(value: unknown): unknown {
  return Array.isArray(value) ? value[0] : value;
}

/**
 * Binds an input, a textarea, a select or a `ControlValueAccessor` to one field of a row.
 *
 * @example
 * <input rowField="title" [row]="row" [store]="store" #title="rowField" />
 * <small [id]="title.messagesId">{{ title.messages().join(' ') }}</small>
 */
@Directive({
  selector: '[rowField]',
  exportAs: 'rowField',
  providers: [{ provide: NgControl, useFactory: () => new FieldNgControl() }],
  host: {
    '[attr.aria-busy]': 'isPending() || null',
    '[attr.aria-invalid]': 'messages().length > 0 || null',
  },
})
export class RowField<
  Store extends { entity(id: never): object | undefined },
  Name extends string,
  Content,
>
  implements OnInit, AfterViewChecked, OnDestroy
{
  /** The field's name, with dots for a nested one. */
  readonly rowField =
    input.required<Name extends FieldOf<EntityOf<Store>> ? Name : FieldOf<EntityOf<Store>>>();
  /** The row's handle or id. */
  readonly row = input.required<NoInfer<RowOf<Store>>>();
  readonly store = input.required<Store>();
  /** The update that saves it. The default is the store's first. */
  readonly operation = input<NoInfer<UpdateOf<Store>>>();
  /** `input` saves at every keystroke. The default, `change`, waits for Enter or for leaving. */
  readonly saveOn = input<'change' | 'input'>('change');
  readonly converter = input<FieldConverter<NoInfer<ValueOf<EntityOf<Store>, Name>>, Content>>();

  private readonly host = inject<ElementRef<HTMLElement>>(ElementRef).nativeElement;
  private readonly ngControl = inject(NgControl, { self: true }) as FieldNgControl;
  private readonly accessors = inject(NG_VALUE_ACCESSOR, { self: true, optional: true });
  /** A template may read the public signals before it has set the inputs. */
  private readonly hasInputs = signal(false);
  private readonly bound = bindRow({
    user: 'rowField',
    store: this.store,
    row: () => (this.hasInputs() ? this.row() : undefined),
    operation: this.operation,
  });
  private readonly path = computed(() =>
    this.hasInputs() ? (this.rowField() as string).split('.') : [],
  );
  private readonly failure = computed(() => failureOn(this.bound.state(), this.path()));
  /** An edit belongs to one field of one row, and ends when the control is given another. */
  private readonly target = computed(
    () => this.hasInputs() && [this.bound.identity(), this.path()],
  );
  private readonly editing = linkedSignal<unknown, Editing>({
    source: this.target,
    computation: () => ({ phase: 'none' }),
  });
  private control!: Control;
  private events?: EditEvents;
  /** What the control held when it was last filled or saved, and for which target. */
  private settled?: { readonly content: unknown; readonly target: unknown };
  /** The last value that was not empty. */
  private sample: unknown;

  /** Give this id to the element that shows `messages()`, and the control's ARIA points at it. */
  readonly messagesId = `row-field-messages-${++lastId}`;
  /** A write of this field is waiting or under way. */
  readonly isPending: Signal<boolean> = computed(
    () => !!pendingOn(this.bound.state(), this.path()),
  );
  /** The control holds an edit that has not been sent. */
  readonly isDirty: Signal<boolean> = computed(() => this.editing().phase === 'unsent');
  /** Why this field's last write failed, for any reason. */
  readonly error: Signal<unknown> = computed(() => this.failure()?.error);
  /** Why the edit could not be sent, or until the next edit, what the server said of this field. */
  readonly messages: Signal<readonly string[]> = computed(
    () => {
      const { problem } = this.editing();
      if (problem !== undefined) return [problem];
      const failure = this.failure();
      return failure && !this.isDirty() ? messagesOf(failure, this.path()) : [];
    },
    { equal },
  );

  constructor() {
    // Not a binding, which would miss an edit that is made and taken back between two renders.
    effect(() => {
      this.show();
      const [value, messages] = [this.value(), this.messages()];
      untracked(() => this.ngControl.show(value, messages));
    });
    const view = inject(ChangeDetectorRef);
    afterRenderEffect((onCleanup) => {
      if (!this.messages().length) return;
      onCleanup(linkMessages(this.host, this.messagesId));
      // Material's input looks at its `NgControl` when it is checked, which is before the effect.
      view.markForCheck();
      onCleanup(() => view.markForCheck());
    });
  }

  ngOnInit(): void {
    const provided = this.accessors as readonly ControlValueAccessor[] | null;
    const accessor = this.ngControl.valueAccessor ?? provided?.at(-1);
    if (typeof ngDevMode === 'undefined' || ngDevMode) {
      if (!(this.ngControl instanceof FieldNgControl)) {
        throw new Error(
          `rowField cannot share a control with ngModel or formControl. Remove one, or use injectRowForm. (request-store)`,
        );
      }
      if (!accessor && !isNative(this.host)) {
        throw new Error(
          `rowField needs an input, a textarea, a select or a ControlValueAccessor, but is on <${this.host.localName}>. (request-store)`,
        );
      }
    }
    const events = (this.events = listenToEdits(this.host, !accessor, {
      type: () => this.type(),
      change: () => this.change(),
      finish: () => this.finish(),
      discard: () => this.editing.set({ phase: 'none' }),
    }));
    this.control = accessor
      ? accessorControl(this.host, accessor, events.changed, events.touched)
      : nativeControl(this.host);
    this.hasInputs.set(true);
    // The buttons of a group read its value as they start, which is before the first effect.
    if (accessor) untracked(() => this.show());
  }

  ngAfterViewChecked(): void {
    // Its options are rendered after it, and may come at any time.
    if (this.host.localName === 'select') untracked(() => this.show());
  }

  ngOnDestroy(): void {
    this.events?.stop();
  }

  private value(): unknown {
    return valueAt(this.bound.state()?.entity, this.path());
  }

  private contentOf(value: unknown): unknown {
    const converter = this.converter();
    return converter ? converter.format(value as never) : this.control.toContent(value);
  }

  private show(): void {
    const [{ phase }, target, value] = [this.editing(), this.target(), this.value()];
    const exists = !!this.bound.state()?.entity;
    const isSameTarget = this.settled?.target === target;
    const earlier = isSameTarget ? this.sample : null;
    const known = oneOf(valueAt(this.bound.state()?.confirmed, this.path())) ?? earlier;
    // Text that is shown in a number's place, such as a typo or a draft's id, does not change its type.
    this.sample = typeof known === 'number' ? known : (oneOf(value) ?? earlier);
    // Text that is saved as it is typed gives way only to its own rollback.
    if (phase === 'unsent' || (phase === 'sent' && !this.failure())) return;
    // A row that has gone keeps its last value, for a view that is still leaving.
    const last = isSameTarget ? this.settled?.content : this.control.toContent(undefined);
    const content = exists ? this.contentOf(value) : last;
    untracked(() => this.control.write(content));
    this.settled = { content, target };
  }

  private type(): void {
    this.editing.set({ phase: 'unsent', problem: this.editing().problem });
    if (this.saveOn() === 'input' && !this.events?.isComposing()) this.send('sent');
  }

  private change(): void {
    // A browser reports a change again after Enter has saved it, or after Escape.
    const isNew = this.host.matches('[type=radio]') || !this.holdsSettled();
    if (isNew || this.isDirty()) this.send('none');
    else this.finish();
  }

  private finish(): void {
    if (this.isDirty()) this.send('none');
    else if (this.editing().phase === 'sent') this.editing.set({ phase: 'none' });
  }

  private holdsSettled(): boolean {
    return equal(this.control.read(), this.settled?.content);
  }

  private send(phase: Editing['phase']): void {
    const [content, target] = [this.control.read(), this.target()];
    // The control still holds what was meant for the row before.
    if (this.settled?.target !== target) return this.editing.set({ phase: 'none' });
    if (!this.bound.state()?.entity) return this.editing.set({ phase: this.editing().phase });

    const problem = this.control.problem();
    if (problem !== undefined) return this.editing.set({ phase: 'unsent', problem });
    // Typed and taken back: a value that has come from the server meanwhile is not to be undone.
    if (this.holdsSettled() && this.isDirty() && !this.failure())
      return this.editing.set({ phase });

    let value = this.value();
    try {
      // A control may round what it shows, which is no edit.
      if (!equal(content, this.contentOf(value))) value = this.parsed(content);
    } catch (error) {
      const problem = error instanceof Error ? error.message : String(error);
      return this.editing.set({ phase: 'unsent', problem });
    }
    this.settled = { content, target };
    this.editing.set({ phase });
    void this.bound.save([[this.path(), value]]);
  }

  private parsed(content: unknown): unknown {
    const converter = this.converter();
    return converter
      ? converter.parse(content as Content)
      : this.control.toValue(content, this.sample);
  }
}
