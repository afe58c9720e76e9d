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
  type OnDestroy,
  type OnInit,
  type Signal,
  signal,
  untracked,
} from '@angular/core';
import { type ControlValueAccessor, NG_VALUE_ACCESSOR, NgControl } from '@angular/forms';
import { ɵequal as equal } from 'request-store/rx';
import { accessorControl } from './accessor-control';
import type { Control } from './control';
import { Editor } from './edit/editor';
import {
  failedDraftOf,
  failureOn,
  isInConflict,
  isRefused,
  messagesOf,
  pendingOn,
} from './edit/field-status';
import { type Path, valueAt } from './edit/paths';
import { type EditEvents, listenToEdits } from './edit-events';
import { FieldNgControl } from './field-ng-control';
import { linkMessages } from './link-messages';
import { isNative, nativeControl, takesText } from './native-control';
import type { EntityOf, FieldOf, RowOf, UpdateOf, ValueOf } from './store-types';

declare const ngDevMode: unknown;

/** Translates between a field's value and what its control holds, such as cents and `$1.50`. */
export interface FieldConverter<Value, Content = string> {
  readonly format: (value: Value) => Content;
  /** Throw an error to refuse the content. Its message becomes the field's. */
  readonly parse: (content: Content) => Value;
}

/** What the user is doing with the control. */
interface Editing {
  /** Each keystroke is saved, so an answer must not replace the text until the user leaves. */
  readonly isLive?: boolean;
  /** Why the content could not be sent. */
  readonly problem?: string;
}

/** An edit that is not a value yet: half a number may not parse. */
class Unfinished {
  constructor(
    readonly content: unknown,
    /** The text of an input whose accessor, such as a date picker, could not read it. */
    readonly text?: string,
  ) {}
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
  /** Typed text stays after a failure. A tick or a choice that stayed would pass for saved. */
  private readonly isTyped = signal(false);
  private readonly editor = new Editor({
    user: 'rowField',
    store: this.store,
    row: this.row,
    operation: this.operation,
    showsFailed: this.isTyped,
    takesBack: false,
  });
  private readonly state = computed(() => (this.hasInputs() ? this.editor.row() : undefined));
  private readonly path = computed(() =>
    this.hasInputs() ? (this.rowField() as string).split('.') : [],
  );
  private readonly failure = computed(() => failureOn(this.state(), this.path()));
  private readonly editing = signal<Editing>({});
  private control!: Control;
  private events?: EditEvents;
  /** What the control held when it was last filled or saved, and for which field. */
  private settled?: { readonly content: unknown; readonly path: Path };
  /** The last value that was not empty. */
  private sample: unknown;

  /** Give this id to the element that shows `messages()`, and the control's ARIA points at it. */
  readonly messagesId = `row-field-messages-${++lastId}`;
  /** A write of this field is waiting or under way. */
  readonly isPending: Signal<boolean> = computed(() => !!pendingOn(this.state(), this.path()));
  /** The control holds an edit that has not been sent. */
  readonly isDirty: Signal<boolean> = computed(
    () => this.hasInputs() && !!this.editor.changeOf(this.path()),
  );
  /** Why this field's last write failed, for any reason. */
  readonly error: Signal<unknown> = computed(() => this.failure()?.error);
  /** Why the edit could not be sent, or until the next edit, what the server said of this field. */
  readonly messages: Signal<readonly string[]> = computed(
    () => {
      const { problem } = this.editing();
      if (problem !== undefined) return [problem];
      const failure = this.failure();
      if (!failure || this.isDirty()) return [];
      return messagesOf(failure, this.path()).map(({ text }) => text);
    },
    { equal },
  );

  constructor() {
    // Not a binding, which would miss an edit that is made and taken back between two renders.
    effect(() => {
      this.editor.place();
      this.editing();
      const value = this.value();
      // A converter may read signals, such as the currency to show.
      if (this.state()?.shown) this.contentOf(value);
      untracked(() => this.show());
      const messages = this.messages();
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
      submit: () => this.submit(),
      discard: () => this.discard(),
    }));
    this.control = accessor
      ? accessorControl(this.host, accessor, events.changed, events.touched)
      : nativeControl(this.host);
    this.isTyped.set(takesText(this.host));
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
    untracked(() => this.editor.close());
  }

  private value(): unknown {
    return valueAt(this.state()?.shown, this.path());
  }

  private contentOf(value: unknown): unknown {
    const converter = this.converter();
    return converter ? converter.format(value as never) : this.control.toContent(value);
  }

  /** The control still holds what was meant for another row or field. */
  private isBehind(): boolean {
    return !this.editor.isInSync || this.settled?.path !== this.path();
  }

  private show(): void {
    const [path, isOther] = [this.path(), this.isBehind()];
    if (isOther) this.editor.close();
    this.editor.sync();
    if (isOther && Object.keys(this.editing()).length) this.editing.set({});
    const earlier = isOther ? null : this.sample;
    const known = oneOf(valueAt(this.state()?.confirmed, path)) ?? earlier;
    // Text that is shown in a number's place, such as a typo or a draft's id, does not change its type.
    this.sample = typeof known === 'number' ? known : (oneOf(this.value()) ?? earlier);
    if (!isOther && (this.isDirty() || this.editing().isLive)) return;

    const value = this.editor.follow(path);
    const seen = value instanceof Unfinished ? this.editor.changeOf(path)?.from : value;
    // A row that has gone keeps its last value, for a view that is still leaving.
    const last = isOther ? this.control.toContent(undefined) : this.settled?.content;
    const content = this.state()?.shown ? this.contentOf(seen) : last;
    this.settled = { content, path };
    this.control.write(value instanceof Unfinished ? value.content : content);
    if (value instanceof Unfinished && value.text !== undefined) this.retype(value.text);
  }

  /** Only its own input event makes an accessor know that it cannot read a text. */
  private retype(text: string): void {
    (this.host as HTMLInputElement).value = text;
    this.host.dispatchEvent(new Event('input'));
  }

  private note(): void {
    const path = this.settled?.path;
    if (!path) return;
    const { value, validity } = this.host as HTMLInputElement;
    const isUnread = validity?.badInput || (!!this.accessors && !!this.control.problem());
    this.editor.change(path, new Unfinished(this.control.read(), isUnread ? value : undefined));
  }

  private type(): void {
    if (!isNative(this.host)) this.isTyped.set(true);
    this.note();
    if (this.saveOn() === 'input' && !this.events?.isComposing()) this.send(true);
  }

  private change(): void {
    // A browser reports a change again after Enter has saved it, or after Escape.
    const isNew = this.host.matches('[type=radio]') || !this.holdsSettled();
    if (isNew || this.isDirty()) this.send();
    else this.finish();
  }

  private finish(): void {
    if (this.isDirty()) this.send();
    else if (this.editing().isLive) this.end();
  }

  /** Enter also sends text again whose save has failed. A conflict is not settled so lightly. */
  private submit(): void {
    const failure = this.isTyped() && (this.failure() ?? failedDraftOf(this.state()));
    if (failure && !isInConflict(failure, this.path())) this.send();
    else this.finish();
  }

  /** Escape takes back what is not sent, and after that, text whose save has failed. */
  private discard(): void {
    if (this.isBehind()) return;
    if (this.isTyped() && !this.isDirty()) this.editor.discard([this.path()]);
    else this.editor.undo([this.path()]);
    this.editing.set({});
    this.show();
  }

  private holdsSettled(): boolean {
    return equal(this.control.read(), this.settled?.content);
  }

  private send(isLive = false): void {
    const [content, path, row] = [this.control.read(), this.path(), this.state()];
    if (this.isBehind() || !row?.entity) return this.editing.update((editing) => ({ ...editing }));

    const problem = this.control.problem();
    if (problem !== undefined) return this.refuse(problem);
    // Typed and taken back: a value that has come from the server meanwhile is not to be undone.
    if (this.holdsSettled() && this.isDirty() && !this.failure()) {
      this.editor.change(path, this.editor.changeOf(path)?.from);
      return this.editing.set({ isLive });
    }

    // A control may round what it shows, which is no edit.
    const known = [row.shown, row.intended].map((entity) => valueAt(entity, path));
    try {
      const index = known.findIndex((value) => equal(content, this.contentOf(value)));
      this.editor.change(path, index < 0 ? this.parsed(content) : known[index]);
    } catch (error) {
      return this.refuse(error instanceof Error ? error.message : String(error));
    }
    void this.editor.save([path], !this.converter());
    if (!this.isDirty()) this.settled = { content, path };
    else if (this.isTyped()) this.note();
    else this.editor.undo([path]);
    if (isLive) this.editing.set({ isLive });
    else this.end();
  }

  private refuse(problem: string): void {
    this.note();
    this.editing.set({ problem });
  }

  private end(): void {
    this.editing.set({});
    const draft = failedDraftOf(this.state());
    // A create of unknown fate is left to the user, since the server may have the row already.
    if (draft && isRefused(draft)) void this.editor.retryDraft();
  }

  private parsed(content: unknown): unknown {
    const converter = this.converter();
    return converter
      ? converter.parse(content as Content)
      : this.control.toValue(content, this.sample);
  }
}
