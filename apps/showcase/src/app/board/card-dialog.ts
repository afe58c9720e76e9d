import {
  afterNextRender,
  ChangeDetectionStrategy,
  Component,
  type ElementRef,
  inject,
  input,
  output,
  viewChild,
} from '@angular/core';
import { NonNullableFormBuilder, ReactiveFormsModule, Validators } from '@angular/forms';
import type { Row } from 'request-store';
import { injectRowForm } from 'request-store/forms';
import type { Card } from '../../../contract/board';
import { CardStore } from './card-store';
import { ColumnStore } from './column-store';
import { describeFailure } from './describe-failure';

@Component({
  selector: 'app-card-dialog',
  imports: [ReactiveFormsModule],
  templateUrl: './card-dialog.html',
  styleUrl: './card-dialog.css',
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class CardDialog {
  readonly row = input.required<Row<Card>>();
  readonly closed = output();

  protected readonly columns = inject(ColumnStore);
  protected readonly form = inject(NonNullableFormBuilder).group({
    title: ['', Validators.required],
    columnId: '',
    due: '',
    notes: '',
  });
  protected readonly card = injectRowForm(inject(CardStore), this.row, this.form);
  protected readonly describeFailure = describeFailure;

  private readonly dialog = viewChild.required<ElementRef<HTMLDialogElement>>('dialog');
  private runningSaves = 0;

  constructor() {
    afterNextRender(() => this.dialog().nativeElement.showModal());
  }

  /** A chosen column may get its real id while the form is open. Both ids find it. */
  protected readonly isSameColumn = (a: string, b: string): boolean =>
    this.columns.entity(a) === this.columns.entity(b);

  protected messageFor(name: keyof typeof this.form.controls): string | undefined {
    const control = this.form.controls[name];
    return control.hasError('required') ? 'Fill this in.' : control.getError('server')?.join(' ');
  }

  protected async save(due: HTMLInputElement): Promise<void> {
    // A part of a date reaches the form as no date, and would erase the card's.
    if (!due.reportValidity()) return;
    const dialog = this.dialog().nativeElement;
    this.runningSaves++;
    const { kind } = await this.card.save();
    // A second press has nothing to send, and ends before the first has its answer.
    if (--this.runningSaves) return;
    // What was typed while the request ran is still to be saved.
    if (kind !== 'failed' && this.form.valid && !this.card.isDirty()) dialog.close();
  }

  protected leave(): void {
    this.card.discard();
    this.closed.emit();
  }
}
