import {
  ChangeDetectionStrategy,
  Component,
  computed,
  effect,
  type ElementRef,
  inject,
  input,
  NgZone,
  signal,
  untracked,
  viewChildren,
} from '@angular/core';
import type { RequestEvent } from 'request-store';
import { isObservable, type Observable } from 'rxjs';
import { DispatchDetails } from './dispatch-details';
import { type Entry, History } from './history';
import { toLanes } from './lanes';
import { MAX_BUSY, timeAxis } from './time-axis';

declare const ngDevMode: unknown;

const REDRAW_AFTER = 100;

/** A reset is no event, since a new kind would break code that lists them all. */
interface Resettable {
  readonly _requestStore?: {
    readonly table: { readonly clearedAt: number; readonly cleared$: Observable<void> };
  };
}

/**
 * Draws a store's requests as they happen, one lane a row.
 *
 * @example
 * <request-timeline [store]="store" />
 */
@Component({
  selector: 'request-timeline',
  imports: [DispatchDetails],
  templateUrl: './request-timeline.html',
  styleUrl: './request-timeline.css',
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class RequestTimeline {
  /** A store with `withRequestEntities`, or anything else that has its `events$`. */
  readonly store = input.required<{ readonly events$: Observable<RequestEvent> }>();

  private readonly zone = inject(NgZone);
  private readonly options = viewChildren<ElementRef<HTMLElement>>('option');
  private history = new History(0);
  private timer: ReturnType<typeof setTimeout> | undefined;

  /** The history as last drawn. Events never write a signal, so a burst costs one redraw. */
  protected readonly frame = signal({ entries: [] as readonly Entry[], now: 0 });
  private readonly chosen = signal<number | undefined>(undefined);

  protected readonly phases = ['waiting', 'running', 'retrying'];
  protected readonly outcomes = ['succeeded', 'failed', 'superseded', 'ignored', 'cancelled'];
  protected readonly axis = computed(() => timeAxis(this.frame().entries, this.frame().now));
  protected readonly lanes = computed(() =>
    toLanes(this.frame().entries, this.axis(), this.frame().now),
  );
  protected readonly selected = computed(() =>
    this.frame().entries.find(({ dispatch }) => dispatch === this.chosen()),
  );
  protected readonly selectedLane = computed(() =>
    this.lanes().find(({ bars }) => bars.some(({ entry }) => entry === this.selected())),
  );
  protected readonly tabStop = computed(
    () => this.selected() ?? this.lanes().at(-1)?.bars.at(-1)?.entry,
  );

  constructor() {
    effect((onCleanup) => {
      const events$ = this.store()?.events$;
      if (typeof ngDevMode === 'undefined' || ngDevMode) {
        if (!isObservable(events$)) {
          throw new TypeError(
            '<request-timeline> needs a [store] that has events$. Add withRequestEntities() to the store. (request-store)',
          );
        }
      }
      const subscription = untracked(() => {
        const { table } = (this.store() as Resettable)._requestStore ?? {};
        this.restart();
        const hearing = events$.subscribe((event) => {
          // What a reset has cancelled is the earlier user's too.
          if (event.dispatch < (table?.clearedAt ?? 0)) return;
          this.history.record(event, performance.now());
          this.drawSoon();
        });
        hearing.add(table?.cleared$.subscribe(() => this.restart()));
        return hearing;
      });
      onCleanup(() => {
        subscription.unsubscribe();
        clearTimeout(this.timer);
        this.timer = undefined;
      });
    });
  }

  private restart(): void {
    this.history = new History(performance.now());
    this.select(undefined);
    this.draw();
  }

  protected select(dispatch: number | undefined): void {
    this.history.pinned = dispatch;
    this.chosen.set(dispatch);
  }

  protected clear(): void {
    this.history.clearSettled();
    this.draw();
  }

  protected move(event: KeyboardEvent): void {
    if (event.key === 'Escape') return this.select(undefined);
    const options = this.options().map(({ nativeElement }) => nativeElement);
    const index = options.indexOf(event.target as HTMLElement);
    const targets: Partial<Record<string, number>> = {
      ArrowLeft: index - 1,
      ArrowUp: index - 1,
      ArrowRight: index + 1,
      ArrowDown: index + 1,
      Home: 0,
      End: options.length - 1,
      Enter: index,
      ' ': index,
    };
    const target = targets[event.key];
    if (target === undefined || event.altKey || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    options[target]?.focus();
    options[target]?.click();
  }

  private draw(): void {
    const [entries, now] = [this.history.entries(), performance.now()];
    this.frame.set({ entries, now });
    // Open bars grow only as far as the axis draws a silence, so paused work stops the timer too.
    const isGrowing = now - (entries.at(-1)?.seenAt ?? 0) <= MAX_BUSY;
    if (isGrowing && entries.some(({ outcome }) => !outcome)) this.drawSoon();
  }

  private drawSoon(): void {
    this.timer ??= this.zone.runOutsideAngular(() =>
      setTimeout(() => {
        this.timer = undefined;
        this.draw();
      }, REDRAW_AFTER),
    );
  }
}
