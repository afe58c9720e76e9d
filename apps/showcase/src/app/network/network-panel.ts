import { BreakpointObserver } from '@angular/cdk/layout';
import { ChangeDetectionStrategy, Component, computed, inject } from '@angular/core';
import { RowField } from 'request-store/forms';
import {
  maxDelay,
  maxJitter,
  maxRateLimit,
  type NetworkConditions,
  networkPresets,
} from '../../../contract/network';
import { describeError } from '../describe-error';
import { ActivityStore } from './activity-store';
import { Connection } from './connection';
import { networkId, NetworkStore } from './network-store';

interface Slider {
  key: keyof NetworkConditions;
  label: string;
  hint: string;
  max: number;
  step: number;
  format: (value: number) => string;
}

const time = { step: 50, format: (value: number): string => `${value} ms` };
const rate = {
  max: 1,
  step: 0.05,
  format: (value: number): string => `${Math.round(value * 100)}%`,
};

const sliders: Slider[] = [
  { key: 'delay', label: 'Delay', hint: 'Before each request is handled.', max: maxDelay, ...time },
  { key: 'jitter', label: 'Jitter', hint: 'Extra delay, at random.', max: maxJitter, ...time },
  { key: 'failureRate', label: 'Failures', hint: 'Refused with status 503.', ...rate },
  { key: 'lostRate', label: 'Lost answers', hint: 'Saved, but never answered.', ...rate },
  {
    key: 'rateLimit',
    label: 'Rate limit',
    hint: 'The rest get 429 with Retry-After.',
    max: maxRateLimit,
    step: 1,
    format: (value) => (value ? `${value} a second` : 'None'),
  },
];

@Component({
  selector: 'app-network-panel',
  imports: [RowField],
  templateUrl: './network-panel.html',
  styleUrl: './network-panel.css',
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class NetworkPanel {
  protected readonly store = inject(NetworkStore);
  protected readonly activity = inject(ActivityStore);
  protected readonly connection = inject(Connection);
  protected readonly startsOpen = inject(BreakpointObserver).isMatched('(min-width: 70rem)');
  protected readonly networkId = networkId;
  protected readonly sliders = sliders;
  protected readonly presets = Object.entries(networkPresets);
  protected readonly describeError = describeError;

  protected readonly activePreset = computed(() => {
    const current = this.store.conditions();
    return this.presets.find(([, preset]) =>
      sliders.every(({ key }) => preset[key] === current?.[key]),
    )?.[0];
  });

  /** When the server is down both stores fail alike, and the panel says so once. */
  protected readonly activityProblem = computed(() => {
    const [error, other] = [this.activity.error(), this.store.conditionsStatus().error];
    if (!error || (other && describeError(other) === describeError(error))) return undefined;
    return describeError(error);
  });

  protected apply(changes: Partial<NetworkConditions>): void {
    void this.store.update({ id: networkId, changes });
  }

  protected retry(): void {
    if (this.store.conditions()) void this.store.retry(networkId);
    else void this.store.read({ id: networkId });
  }
}
