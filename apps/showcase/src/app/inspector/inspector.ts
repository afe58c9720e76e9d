import { ChangeDetectionStrategy, Component, input } from '@angular/core';
import type { RequestEvent } from 'request-store';
import { RequestTimeline } from 'request-store/devtools';
import type { Observable } from 'rxjs';
import { SourceFile } from './source-file';

/** What every page ends with: its store at work, and its store's code. */
@Component({
  selector: 'app-inspector',
  imports: [RequestTimeline, SourceFile],
  template: `
    <section class="card" aria-labelledby="timeline-heading">
      <h2 id="timeline-heading">Timeline</h2>
      <request-timeline [store]="store()" />
    </section>
    <section class="card" aria-labelledby="code-heading">
      <h2 id="code-heading">The code behind this page</h2>
      @for (path of sources(); track path) {
        <app-source-file [path]="path" />
      }
    </section>
  `,
  styles: `
    :host,
    section {
      display: grid;
      grid-template-columns: minmax(0, 1fr);
      gap: 1rem;
    }

    section {
      gap: 0.5rem;
      padding: 0.75rem 1rem 1rem;
    }
  `,
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class Inspector {
  readonly store = input.required<{ events$: Observable<RequestEvent> }>();
  /** Paths under `src/app`. The `assets` in `project.json` copy these files into the build. */
  readonly sources = input.required<string[]>();
}
