import { ChangeDetectionStrategy, Component, computed, inject, input, output } from '@angular/core';
import type { Row } from 'request-store';
import { hasUnsentEdits } from 'request-store/forms';
import type { Card } from '../../../contract/board';
import { CardStore } from './card-store';
import { DueDay } from './due-day';
import { SaveState } from './save-state';

/** How far a card goes: across the columns, and down its own. */
export interface Step {
  readonly across: number;
  readonly down: number;
}

const steps: Record<string, Step | undefined> = {
  ArrowLeft: { across: -1, down: 0 },
  ArrowRight: { across: 1, down: 0 },
  ArrowUp: { across: 0, down: -1 },
  ArrowDown: { across: 0, down: 1 },
};

@Component({
  selector: 'app-board-card',
  imports: [DueDay, SaveState],
  templateUrl: './board-card.html',
  styleUrl: './board-card.css',
  host: {
    role: 'listitem',
    tabindex: '-1',
    '[attr.data-focus]': '"card-" + row().key',
    '[class.draft]': 'row().status().isDraft',
    '[class.failed]': 'row().status().hasError',
  },
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class BoardCard {
  readonly row = input.required<Row<Card>>();
  readonly opened = output();
  readonly stepped = output<Step>();

  protected readonly store = inject(CardStore);
  protected readonly isBeingEdited = computed(() => hasUnsentEdits(this.store, this.row().id()));

  protected step(event: KeyboardEvent): void {
    const step = steps[event.key];
    if (!step || event.altKey || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    this.stepped.emit(step);
  }
}
