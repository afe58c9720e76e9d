import {
  afterNextRender,
  ChangeDetectionStrategy,
  Component,
  effect,
  type ElementRef,
  inject,
  input,
  output,
  viewChild,
} from '@angular/core';
import { type FieldTree, FormField, required } from '@angular/forms/signals';
import { injectView, type Row } from 'request-store';
import { injectSignalForm } from 'request-store/signal-forms';
import { byPosition, type Card } from '../../../contract/board';
import { CardStore } from './card-store';
import { ColumnStore } from './column-store';
import { describeFailure } from './describe-failure';
import { positionAfterAll } from './positions';

/** Closing keeps an edit for the next time that its card opens. Cancel drops it. */
@Component({
  selector: 'app-card-dialog',
  imports: [FormField],
  templateUrl: './card-dialog.html',
  styleUrl: './card-dialog.css',
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class CardDialog {
  readonly row = input.required<Row<Card>>();
  readonly closed = output();

  protected readonly store = inject(CardStore);
  private readonly columnStore = inject(ColumnStore);
  protected readonly columns = injectView(this.columnStore, { compare: byPosition });
  protected readonly card = injectSignalForm(this.store, this.row, (path) => {
    required(path.title, { message: 'Fill this in.' });
  });
  protected readonly describeFailure = describeFailure;

  /** It has no control, and is saved and discarded with the column. */
  private readonly position = this.card.form.position;
  private readonly dialog = viewChild.required<ElementRef<HTMLDialogElement>>('dialog');
  private runningSaves = 0;

  constructor() {
    afterNextRender(() => this.dialog().nativeElement.showModal());

    // The chosen column may be saved meanwhile. Its temporary id still finds it, but no option.
    effect(() => {
      const chosen = this.card.form.columnId().value;
      const column = this.columnStore.entity(chosen());
      if (column && column.id !== chosen()) chosen.set(column.id);
    });
  }

  protected messageFor(field: FieldTree<string>): string {
    const errors = field().errors();
    return errors.map(({ message = 'Complete this, or clear it.' }) => message).join(' ');
  }

  /** A card goes last in another column, and keeps its place in its own. */
  protected place(): void {
    const { columnId, position } = this.row().entity();
    const stays = this.card.form.columnId().value() === columnId;
    this.position().value.set(stays ? position : positionAfterAll([]));
  }

  protected async save(event: Event): Promise<void> {
    event.preventDefault();
    const [dialog, form] = [this.dialog().nativeElement, this.card.form()];
    this.runningSaves++;
    const { kind } = await this.card.save();
    // A second press has nothing to send, and ends before the first has its answer.
    if (--this.runningSaves) return;
    if (kind === 'ignored') form.errorSummary().at(0)?.fieldTree().focusBoundControl();
    // What was typed while the request ran is still to be saved.
    if (kind !== 'failed' && form.valid() && !this.card.isDirty()) dialog.close();
  }
}
