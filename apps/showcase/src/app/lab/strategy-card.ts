import { ChangeDetectionStrategy, Component, computed, inject, input } from '@angular/core';
import type { StrategyName } from '../../../contract/race';
import { describeError } from '../describe-error';
import { LabStore } from './lab-store';

const rules: Record<StrategyName, string> = {
  latest: 'Waits, then sends the newest edit.',
  concat: 'Waits, then sends every edit.',
  exhaust: 'Ignores edits during a save.',
  switch: 'Aborts the save and sends anew.',
  merge: 'Sends every edit at once.',
  toggle: 'A second edit cancels the first.',
};

@Component({
  selector: 'app-strategy-card',
  templateUrl: './strategy-card.html',
  styleUrl: './strategy-card.css',
  changeDetection: ChangeDetectionStrategy.OnPush,
  host: { role: 'listitem', class: 'card', '[attr.aria-label]': 'strategy()' },
})
export class StrategyCard {
  readonly strategy = input.required<StrategyName>();

  protected readonly store = inject(LabStore);
  protected readonly rule = computed(() => rules[this.strategy()]);
  protected readonly screen = computed(() => this.store.entity(this.strategy())?.name);
  protected readonly saved = computed(() => {
    const log = this.store.log();
    return log && (log[this.strategy()] ?? []);
  });

  protected readonly verdict = computed(() => {
    const { hasError, error } = this.store.status(this.strategy());
    if (hasError) return { isRight: false, title: 'Failed', detail: describeError(error) };
    const saved = this.saved();
    if (!saved) return undefined;
    const server = saved.at(-1) ?? '';
    const detail = saved.length ? `Saved ${saved.join(' → ')}` : 'Saved nothing';
    if (server !== this.screen()) return { isRight: false, title: 'Out of sync', detail };
    if (server !== this.store.typed()) return { isRight: false, title: 'Edits lost', detail };
    return { isRight: true, title: `Right in ${saved.length} saves`, detail };
  });
}
