import { DecimalPipe } from '@angular/common';
import { ChangeDetectionStrategy, Component, computed, input, output } from '@angular/core';

@Component({
  selector: 'app-pager',
  imports: [DecimalPipe],
  template: `
    <span class="muted">
      Page {{ page() | number }}
      @if (count()) {
        of {{ count() | number }}
      }
    </span>
    @for (step of steps(); track step.label) {
      <!-- A disabled button would drop the focus on reaching the last page. -->
      <button
        type="button"
        class="button small"
        [attr.aria-disabled]="step.page === page()"
        (pointerenter)="approach(step.page)"
        (focus)="approach(step.page)"
        (click)="turned.emit(step.page)"
      >
        {{ step.label }}
      </button>
    }
  `,
  styles: `
    :host {
      display: flex;
      flex-wrap: wrap;
      align-items: center;
      gap: 0.375rem;
      padding: 0.625rem 1rem;
      border-bottom: 1px solid var(--line);
      font-variant-numeric: tabular-nums;
    }
    span {
      flex: 1;
      white-space: nowrap;
    }
    [aria-disabled='true'] {
      opacity: 0.5;
      cursor: default;
    }
    @container (width < 28rem) {
      span {
        flex-basis: 100%;
      }
      button {
        flex: 1;
      }
    }
  `,
  changeDetection: ChangeDetectionStrategy.OnPush,
  host: { role: 'navigation', 'aria-label': 'Pagination' },
})
export class Pager {
  readonly page = input.required<number>();
  /** Undefined until the server has told it. */
  readonly count = input.required<number | undefined>();
  readonly turned = output<number>();
  /** The user is likely to turn to this page. */
  readonly approached = output<number>();

  protected readonly steps = computed(() => {
    const [current, last = current] = [this.page(), this.count()];
    return Object.entries({ First: 1, Previous: current - 1, Next: current + 1, Last: last }).map(
      ([label, page]) => ({ label, page: Math.max(1, Math.min(page, last)) }),
    );
  });

  protected approach(page: number): void {
    if (page !== this.page()) this.approached.emit(page);
  }
}
