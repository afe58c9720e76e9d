import { DatePipe } from '@angular/common';
import { ChangeDetectionStrategy, Component, input } from '@angular/core';
import { dayFromNow } from '../../../contract/board';

@Component({
  selector: 'app-due-day',
  imports: [DatePipe],
  template: `
    <time [attr.datetime]="day()" [class.today]="day() === today" [class.late]="day() < today">
      {{ day() < today ? 'Was due' : 'Due' }}
      {{ day() === today ? 'today' : (day() | date: 'MMM d') }}
    </time>
  `,
  styles: `
    time {
      color: var(--text-muted);
      font-size: var(--text-small);
      white-space: nowrap;
    }

    .today {
      color: var(--warning);
      font-weight: 500;
    }

    .late {
      color: var(--danger);
      font-weight: 500;
    }
  `,
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class DueDay {
  readonly day = input.required<string>();

  protected readonly today = dayFromNow(0);
}
