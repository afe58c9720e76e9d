import { ChangeDetectionStrategy, Component, computed, input, output } from '@angular/core';
import type { ConflictChoices } from 'request-store';
import type { ConflictError } from 'request-store/http';
import type { ItemDraft } from '../../../contract/shopping';

const labels: Record<keyof ItemDraft, string> = {
  name: 'Name',
  quantity: 'Quantity',
  isBought: 'Bought',
};

function describeValue(value: unknown): string {
  if (value === undefined) return 'Removed';
  if (typeof value === 'boolean') return value ? 'Yes' : 'No';
  return String(value);
}

/** Shows the fields that two people have changed, and asks whose values to keep. */
@Component({
  selector: 'app-conflict-prompt',
  templateUrl: './conflict-prompt.html',
  styleUrl: './conflict-prompt.css',
  host: { role: 'group', '[attr.aria-label]': '"Conflict in " + name()' },
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class ConflictPrompt {
  readonly name = input.required<string>();
  readonly conflicts = input.required<readonly ConflictError[]>();
  readonly chosen = output<ConflictChoices>();

  protected readonly fields = computed(() =>
    Object.entries(labels).flatMap(([field, label]) => {
      const values = this.conflicts()
        .map(({ fields }) => fields[field])
        .filter(Boolean)
        .at(-1);
      if (!values) return [];
      const [base, mine, theirs] = [values.base, values.mine, values.theirs].map(describeValue);
      return [{ key: field, label, base, mine, theirs, isRemoved: values.mine === undefined }];
    }),
  );

  /** An item cannot be removed in part. */
  protected readonly canMix = computed(
    () => this.fields().length > 1 && !this.fields().some(({ isRemoved }) => isRemoved),
  );

  protected readonly sides = ['mine', 'theirs'] as const;

  protected choose(key: string, side: 'mine' | 'theirs'): void {
    this.chosen.emit({ [key]: side });
  }
}
