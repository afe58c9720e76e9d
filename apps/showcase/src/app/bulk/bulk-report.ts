import { DecimalPipe } from '@angular/common';
import {
  ChangeDetectionStrategy,
  Component,
  computed,
  inject,
  input,
  resource,
} from '@angular/core';
import { describeError, isRefusal } from '../describe-error';
import { ProductStore } from '../products/product-store';
import { undoWindow } from '../products/undo-window';
import { type BulkJob, BulkJobs } from './bulk-jobs';

const wording = {
  bulkUpdate: { title: 'Bulk edit', done: 'saved' },
  bulkDelete: { title: 'Bulk delete', done: 'deleted' },
};

@Component({
  selector: 'app-bulk-report',
  imports: [DecimalPipe],
  templateUrl: './bulk-report.html',
  styleUrl: './bulk-report.css',
  changeDetection: ChangeDetectionStrategy.OnPush,
  host: { class: 'card', role: 'group', '[attr.aria-label]': 'words().title' },
})
export class BulkReport {
  readonly job = input.required<BulkJob>();

  protected readonly store = inject(ProductStore);
  protected readonly jobs = inject(BulkJobs);

  protected readonly describeError = describeError;
  protected readonly undoSeconds = undoWindow / 1000;
  protected readonly words = computed(() => wording[this.job().operation]);

  protected readonly failures = computed(() => this.jobs.failuresOf(this.job()));
  protected readonly canRetry = computed(() => this.failures().some((f) => !isRefusal(f.error)));

  /** How many of the cancelled inputs had left already. */
  protected readonly tooLate = resource({
    params: () => this.job().bulk,
    loader: async ({ params: bulk }) => {
      const { inDoubt = [], failed } = await bulk.result;
      const failedInputs = new Set(failed.map(({ input }) => input));
      return inDoubt.filter((input) => !failedInputs.has(input)).length;
    },
    defaultValue: 0,
  }).value;

  protected end(click: MouseEvent): void {
    // The second half of a double click on Cancel would close the report.
    if (click.detail > 1) return;
    const { settled, total } = this.job().bulk.progress();
    if (settled < total) this.job().bulk.cancel();
    else this.jobs.close(this.job());
  }
}
