import { HttpClient } from '@angular/common/http';
import { ChangeDetectionStrategy, Component, computed, inject, signal } from '@angular/core';
import { firstValueFrom } from 'rxjs';
import { type Item, maxQuantity, shoppingUrl } from '../../../contract/shopping';
import { describeError } from '../describe-error';
import { ShoppingStore } from './shopping-store';

/** For the demo: changes an item on the server, behind the store's back. */
@Component({
  selector: 'app-someone-else',
  template: `
    <section class="card" aria-labelledby="someone-else-heading">
      <h2 id="someone-else-heading">Play someone else</h2>
      <p class="muted">
        Switch to offline in the network panel, and change an item's quantity above. Give it another
        one here, then go online. If you had renamed it instead, both edits would stay.
      </p>
      <form (submit)="change($event, item.value, quantity.valueAsNumber)">
        <label>
          Item
          <select #item class="input" required>
            @for (row of savedRows(); track row.key) {
              <option [value]="row.id()">{{ row.entity().name }}</option>
            }
          </select>
        </label>
        <label>
          Their quantity
          <input #quantity class="input" type="number" required min="1" value="12" [max]="max" />
        </label>
        <button class="button">Save as someone else</button>
      </form>
      <p role="status">{{ result() }}</p>
    </section>
  `,
  styles: `
    section {
      display: grid;
      gap: 0.5rem;
      padding: 0.75rem 1rem;
    }

    form {
      display: flex;
      flex-wrap: wrap;
      align-items: end;
      gap: 0.5rem;
    }

    label {
      display: grid;
      gap: 0.25rem;
      width: 9rem;
    }
  `,
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class SomeoneElse {
  private readonly http = inject(HttpClient);
  private readonly store = inject(ShoppingStore);

  protected readonly max = maxQuantity;
  protected readonly result = signal('');
  protected readonly savedRows = computed(() =>
    this.store.rows().filter((row) => !row.status().isDraft),
  );

  protected async change(event: Event, id: string, quantity: number): Promise<void> {
    event.preventDefault();
    this.result.set('Saving…');
    try {
      const headers = { 'If-Match': '*' };
      const item = await firstValueFrom(
        this.http.patch<Item>(`${shoppingUrl}/${id}`, { quantity }, { headers }),
      );
      this.result.set(`The server now has ${item.quantity} × ${item.name}.`);
      if (!this.store.isPaused()) this.store.receive([item]);
    } catch (error) {
      this.result.set(describeError(error));
    }
  }
}
