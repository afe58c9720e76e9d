import { ChangeDetectionStrategy, Component, computed, input } from '@angular/core';
import { closedSpans, type Entry, stateOf } from './history';
import type { Lane } from './lanes';
import { printValue } from './print-value';

/** The selected dispatch, and the row that it belongs to. */
@Component({
  selector: 'request-timeline-details',
  template: `
    <p>
      <strong
        >{{ entry().operation }}{{ entry().isRestored ? ' (restored)' : '' }},
        {{ state() }}.</strong
      >
      {{ times() }}
    </p>
    @for (group of groups(); track $index) {
      <dl>
        @for (value of group; track value.name) {
          <div>
            <dt>{{ value.name }}</dt>
            <dd>{{ value.text }}</dd>
          </div>
        }
      </dl>
    }
  `,
  styles: `
    :host {
      display: grid;
      gap: 0.75em;
      padding-top: 0.75em;
      border-top: 1px solid var(--timeline-line);
      overflow-wrap: anywhere;
    }
    p {
      margin: 0;
    }
    dl {
      display: grid;
      grid-template-columns: repeat(auto-fit, minmax(min(16em, 100%), 1fr));
      gap: 0.75em;
      margin: 0;
    }
    dt {
      font-weight: 600;
    }
    dd {
      margin: 0.25em 0 0;
      font-family: ui-monospace, monospace;
      font-size: 0.92em;
      white-space: pre-wrap;
    }
  `,
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class DispatchDetails {
  readonly entry = input.required<Entry>();
  readonly lane = input.required<Lane>();
  readonly now = input.required<number>();

  protected readonly state = computed(() => stateOf(this.entry()));

  protected readonly times = computed(() => {
    const { spans, isPartial, attempts } = this.entry();
    const totals = new Map<string, number>();
    for (const { phase, from, to } of closedSpans(this.entry(), this.now())) {
      totals.set(phase, (totals.get(phase) ?? 0) + to - from);
    }
    const clock = new Date(performance.timeOrigin + spans[0].from).toLocaleTimeString();
    return [
      isPartial ? `Began before ${clock}; since then` : `Dispatched at ${clock}`,
      ...[...totals].map(([phase, time]) => `${phase} ${Math.round(time)} ms`),
      ...(attempts > 1 ? [`${attempts} tries`] : []),
    ].join(' · ');
  });

  /** The dispatch's values, then the row's. */
  protected readonly groups = computed(() => {
    const { input, error, outcome } = this.entry();
    const { id, newest, bars } = this.lane();
    const values = [{ name: 'Input', text: printValue(input) }];
    if (outcome === 'failed' || error !== undefined) {
      values.push({ name: outcome === 'failed' ? 'Error' : 'Last error', text: printValue(error) });
    }
    if (id === undefined) return [values];
    const pending = bars
      .filter(({ entry }) => !entry.outcome)
      .map(({ entry, label }) => `${label}: ${printValue(entry.input)}`);
    return [
      values,
      [
        { name: 'Confirmed', text: printValue(newest.confirmed) },
        { name: 'Pending', text: pending.join('\n') || 'Nothing' },
        { name: 'On screen', text: printValue(newest.entity) },
      ],
    ];
  });
}
