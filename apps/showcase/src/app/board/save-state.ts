import { ChangeDetectionStrategy, Component, input, output } from '@angular/core';
import type { Status } from 'request-store';
import { isRefusal } from '../describe-error';
import { describeFailure, lacksColumn } from './describe-failure';

/** What a card or column has yet to save, or why it could not. */
@Component({
  selector: 'app-save-state',
  template: `
    @let state = status();
    @if (mayDuplicate()) {
      <div class="failure">
        <p class="error" role="alert">
          Not confirmed. It may have been saved, and a retry would add it twice. Is it on the board
          already?
        </p>
        <button type="button" class="button small" (click)="dismissed.emit()">
          Yes, drop this copy
        </button>
        <button type="button" class="button small" (click)="retried.emit()">
          No, save it again
        </button>
      </div>
    } @else if (state.hasError) {
      <div class="failure">
        <p class="error" role="alert">{{ describeFailure(state.error, state.failedOperation) }}</p>
        @if (!lacksColumn(state.error) && !isRefusal(state.error)) {
          <button type="button" class="button small" (click)="retried.emit()">Retry</button>
        }
        <button type="button" class="button small" (click)="dismissed.emit()">
          {{ state.isDraft ? 'Discard' : 'Dismiss' }}
        </button>
      </div>
    } @else if (state.phase === 'paused') {
      <p class="muted">Waiting for the network</p>
    } @else if (state.isSlow && state.operation !== 'refresh') {
      <p class="muted">
        <span class="spinner"></span>{{ state.phase === 'queued' ? 'Waiting' : 'Saving' }}
      </p>
    }
  `,
  styles: `
    :host {
      font-size: var(--text-small);
    }

    :host(:empty) {
      display: none;
    }

    .failure,
    .muted {
      display: flex;
      flex-wrap: wrap;
      align-items: center;
      gap: 0.375rem;
    }

    .error {
      width: 100%;
      overflow-wrap: anywhere;
    }
  `,
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class SaveState {
  readonly status = input.required<Status>();
  readonly mayDuplicate = input(false);
  readonly retried = output();
  readonly dismissed = output();

  protected readonly isRefusal = isRefusal;
  protected readonly lacksColumn = lacksColumn;
  protected readonly describeFailure = describeFailure;
}
