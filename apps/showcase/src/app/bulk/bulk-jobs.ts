import { HttpClient, HttpErrorResponse } from '@angular/common/http';
import { inject, Injectable, signal } from '@angular/core';
import type { Bulk, BulkOptions, Failure } from 'request-store';
import { map } from 'rxjs';
import {
  type ItemResult,
  maxChunkSize,
  type Product,
  type ProductChanges,
} from '../../../contract/product';
import { ProductStore, url } from '../products/product-store';
import type { Names } from './selection';

export interface BulkJob {
  readonly operation: 'bulkUpdate' | 'bulkDelete';
  readonly names: Names;
  readonly bulk: Bulk<unknown, unknown>;
}

/** Up to this many products get a request each. More go to the bulk endpoints. */
const maxSingles = 20;

/** Bulk work outlives the page that started it, so its handles are kept here. */
@Injectable({ providedIn: 'root' })
export class BulkJobs {
  private readonly store = inject(ProductStore);
  private readonly http = inject(HttpClient);
  private readonly jobs = signal<readonly BulkJob[]>([]);

  readonly all = this.jobs.asReadonly();

  update(names: Names, changes: ProductChanges): void {
    const inputs = [...names.keys()].map((id) => ({ id, changes }));
    const bulk = this.store.bulkUpdate.many(inputs, this.optionsFor(names, 'bulk-update'));
    this.add({ operation: 'bulkUpdate', names, bulk });
  }

  delete(names: Names): void {
    const inputs = [...names.keys()].map((id) => ({ id }));
    const bulk = this.store.bulkDelete.many(inputs, this.optionsFor(names, 'bulk-delete'));
    this.add({ operation: 'bulkDelete', names, bulk });
  }

  /** From the store, so that one which is retried or dismissed on its row leaves the job too. */
  failuresOf({ operation, names }: BulkJob): Failure<number>[] {
    return this.store.failures().filter((f) => f.operation === operation && names.has(f.id));
  }

  retry(job: BulkJob): void {
    const again = { ...job, bulk: job.bulk.retry() };
    this.jobs.update((jobs) => jobs.map((other) => (other === job ? again : other)));
  }

  close(job: BulkJob): void {
    for (const id of job.names.keys()) this.store.dismiss(id, job.operation);
    this.jobs.update((jobs) => jobs.filter((other) => other !== job));
  }

  /** A new job takes the place of those that ended without a failure. */
  private add(job: BulkJob): void {
    const stillOpen = this.jobs().filter((other) => {
      const { settled, total } = other.bulk.progress();
      return settled < total || this.failuresOf(other).length > 0;
    });
    this.jobs.set([job, ...stillOpen]);
  }

  private optionsFor<Input>(names: Names, endpoint: string): BulkOptions<Input, Product> {
    if (names.size <= maxSingles) return { concurrency: 3 };
    return {
      chunk: {
        size: maxChunkSize,
        request: (inputs) =>
          this.http
            .post<ItemResult[]>(`${url}/${endpoint}`, inputs)
            .pipe(map((results) => results.map(toResult))),
      },
    };
  }
}

/** An item's problem takes the shape that a request of its own would have failed with. */
function toResult({ id, product, status, problem }: ItemResult): {
  id: number;
  value?: Product;
  error?: HttpErrorResponse;
} {
  return {
    id,
    value: product,
    error: problem && new HttpErrorResponse({ status, error: problem }),
  };
}
