import {
  ChangeDetectionStrategy,
  Component,
  computed,
  inject,
  output,
  signal,
} from '@angular/core';
import { injectList, injectView, type Row } from 'request-store';
import { type Card, dayFromNow } from '../../../contract/board';
import { CardStore } from './card-store';
import { ColumnStore } from './column-store';
import { DueDay } from './due-day';
import { LoadError } from './load-error';

@Component({
  selector: 'app-due-soon',
  imports: [DueDay, LoadError],
  templateUrl: './due-soon.html',
  styleUrl: './due-soon.css',
  host: { class: 'card', role: 'region', 'aria-labelledby': 'due-heading' },
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class DueSoon {
  readonly opened = output<Row<Card>>();

  protected readonly columns = inject(ColumnStore);
  protected readonly choices = [7, 30];
  protected readonly days = signal(7);
  private readonly lastDay = computed(() => dayFromNow(this.days()));

  protected readonly dated = injectList(
    inject(CardStore),
    { hasDue: true },
    { where: (card) => card.due !== '' },
  );

  /** Narrowed in the browser, so another choice of days sends no request. */
  protected readonly soon = injectView(this.dated, {
    where: (card) => card.due <= this.lastDay(),
    compare: (a, b) => a.due.localeCompare(b.due),
  });
}
