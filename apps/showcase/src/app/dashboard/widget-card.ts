import {
  ChangeDetectionStrategy,
  Component,
  computed,
  ElementRef,
  inject,
  input,
  linkedSignal,
} from '@angular/core';
import type { Status } from 'request-store';
import type { Widget } from '../../../contract/widget';
import { describeError } from '../describe-error';
import { formatPrice } from '../products/price';
import { DashboardStore } from './dashboard-store';

const compactDollars = new Intl.NumberFormat('en-US', {
  style: 'currency',
  currency: 'USD',
  notation: 'compact',
  maximumSignificantDigits: 4,
});

@Component({
  selector: 'app-widget-card',
  templateUrl: './widget-card.html',
  styleUrl: './widget-card.css',
  host: {
    class: 'card',
    role: 'listitem',
    tabindex: '-1',
    '[attr.aria-busy]': 'status().isLoading',
  },
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class WidgetCard {
  readonly widget = input.required<Widget>();

  private readonly store = inject(DashboardStore);
  private readonly host = inject<ElementRef<HTMLElement>>(ElementRef).nativeElement;

  protected readonly figure = computed(() => this.store.entity(this.widget().id));
  protected readonly status = computed(() => this.store.status(this.widget().id));

  /** Stays during the next try, or each poll would take the Retry button away. */
  protected readonly problem = linkedSignal<Status, string | undefined>({
    source: this.status,
    computation: ({ isLoading, hasError, error }, last) => {
      if (hasError) return describeError(error);
      return isLoading ? last?.value : undefined;
    },
  });

  protected format(value: number): string {
    if (this.widget().unit === 'count') return value.toLocaleString('en-US');
    return value < 1e7 ? formatPrice(value) : compactDollars.format(value / 100);
  }

  protected retry(): void {
    // The button is about to go, and would take the keyboard's place with it.
    this.host.focus();
    void this.store.read({ id: this.widget().id });
  }
}
