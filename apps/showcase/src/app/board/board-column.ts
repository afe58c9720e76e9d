import { CdkDrag, type CdkDragDrop, CdkDropList } from '@angular/cdk/drag-drop';
import {
  ChangeDetectionStrategy,
  Component,
  inject,
  input,
  linkedSignal,
  output,
  viewChild,
} from '@angular/core';
import { injectList, type Row } from 'request-store';
import { RowField } from 'request-store/forms';
import { byPosition, type Card, type Column } from '../../../contract/board';
import { AddForm } from './add-form';
import { BoardCard, type Step } from './board-card';
import { CardStore } from './card-store';
import { ColumnStore } from './column-store';
import { LoadError } from './load-error';
import { placeAt, positionAfterAll } from './positions';
import { SaveState } from './save-state';

@Component({
  selector: 'app-board-column',
  imports: [AddForm, BoardCard, CdkDrag, CdkDropList, LoadError, RowField, SaveState],
  templateUrl: './board-column.html',
  styleUrl: './board-column.css',
  host: {
    role: 'group',
    tabindex: '-1',
    '[attr.aria-label]': 'column().entity().name',
    '[attr.data-focus]': '"column-" + column().key',
    '[class.draft]': 'column().status().isDraft',
  },
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class BoardColumn {
  readonly column = input.required<Row<Column>>();
  /** A card is being dragged, in this column or another. */
  readonly isFrozen = input.required<boolean>();
  readonly dragging = output<boolean>();
  readonly opened = output<Row<Card>>();
  readonly stepped = output<{ card: Row<Card>; step: Step }>();
  /** Says where a card has been put. */
  readonly placed = output<string>();

  readonly addForm = viewChild.required(AddForm);

  protected readonly columns = inject(ColumnStore);
  private readonly store = inject(CardStore);

  /** The query fetches the cards. `where` and `compare` follow their edits and rollbacks. */
  readonly cards = injectList(this.store, () => ({ columnId: this.column().id() }), {
    where: (card) => card.columnId === this.column().id(),
    compare: byPosition,
  });

  /**
   * The cards keep their places during a drag. The CDK has measured them, and has taken the dragged
   * one out of the list, where Angular would fail to put another before it.
   */
  protected readonly shown = linkedSignal({
    source: () => ({ rows: this.cards.rows(), isFrozen: this.isFrozen() }),
    computation: ({ rows, isFrozen }, last?: { value: readonly Row<Card>[] }) =>
      isFrozen && last ? last.value : rows,
  });

  /** Moves a card of any column to this one. An index past the end means the end. */
  place(card: Row<Card>, index: number): void {
    const rows = this.cards.rows();
    const others = rows.filter((row) => row !== card).map((row) => row.entity());
    const at = Math.max(0, Math.min(index, others.length));
    if (rows[at] !== card) {
      const columnId = this.column().id();
      const isEndUnknown = at === others.length && !this.cards.status().isLoaded;
      const places = isEndUnknown
        ? [{ id: card.id(), position: positionAfterAll(others) }]
        : placeAt(others, card.id(), at);
      for (const { id, position } of places) {
        void this.store.move({ id, changes: { columnId, position } });
      }
    }
    const { name } = this.column().entity();
    this.placed.emit(`${card.entity().title}: ${name}, ${at + 1} of ${others.length + 1}`);
  }

  protected drop({ item, currentIndex }: CdkDragDrop<unknown, unknown, Row<Card>>): void {
    const isOther = (row: Row<Card>): boolean => row !== item.data;
    const others = this.cards.rows().filter(isOther);
    // The index counts the cards on screen, and some may have come or gone since the drag began.
    const below = this.shown().filter(isOther).slice(currentIndex);
    const next = below.find((row) => others.includes(row));
    this.place(item.data, next ? others.indexOf(next) : others.length);
  }

  /** A finger has to hold a card first, so that a swipe scrolls. Its handle needs no hold. */
  protected prepare(drag: CdkDrag, { target }: PointerEvent): void {
    drag.dragStartDelay = { touch: (target as Element).closest('.grip') ? 0 : 250, mouse: 0 };
  }

  protected add(title: string): void {
    const position = positionAfterAll(this.cards.rows().map((row) => row.entity()));
    void this.store.create({ columnId: this.column().id(), position, title, notes: '', due: '' });
  }

  protected dismiss(): void {
    const { id, status } = this.column();
    // The cards of a discarded column could never be saved.
    if (status().isDraft) for (const card of this.cards.rows()) this.store.dismiss(card.id());
    this.columns.dismiss(id());
  }
}
