import { afterNextRender, ChangeDetectionStrategy, Component, inject } from '@angular/core';
import { burst, firstDelay, keyGap, otherDelay, strategies } from '../../../contract/race';
import { describeError } from '../describe-error';
import { Inspector } from '../inspector/inspector';
import { LabStore } from './lab-store';
import { StrategyCard } from './strategy-card';

@Component({
  selector: 'app-lab-page',
  imports: [Inspector, StrategyCard],
  templateUrl: './lab-page.html',
  styleUrl: './lab-page.css',
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class LabPage {
  protected readonly store = inject(LabStore);
  protected readonly strategies = strategies;
  protected readonly burst = burst;
  protected readonly times = { keyGap, firstDelay, otherDelay };
  protected readonly describeError = describeError;

  constructor() {
    afterNextRender(() => void this.store.run());
  }
}
