import { afterNextRender, ChangeDetectionStrategy, Component, inject, signal } from '@angular/core';
import { injectPoll } from 'request-store';
import { widgets } from '../../../contract/widget';
import { Inspector } from '../inspector/inspector';
import { ActivityStore } from '../network/activity-store';
import { DashboardStore } from './dashboard-store';
import { WidgetCard } from './widget-card';
import { WidgetLimit } from './widget-limit';

@Component({
  selector: 'app-dashboard-page',
  imports: [Inspector, WidgetCard],
  templateUrl: './dashboard-page.html',
  styleUrl: './dashboard-page.css',
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class DashboardPage {
  protected readonly store = inject(DashboardStore);
  protected readonly limit = inject(WidgetLimit);
  protected readonly widgets = widgets;

  /** Over HTTP/1.1, a browser opens at most six connections to a host. */
  protected readonly choices = [1, 2, 3, 4, 5, 6];

  constructor() {
    const { pollInterval } = inject(ActivityStore);
    const isRendered = signal(false);
    // By then the timeline listens, and draws the requests from their start.
    afterNextRender(() => {
      void this.store.refreshIdle();
      isRendered.set(true);
    });
    injectPoll(() => this.store.refreshIdle(), {
      interval: () => (isRendered() ? pollInterval() : null),
    });
  }
}
