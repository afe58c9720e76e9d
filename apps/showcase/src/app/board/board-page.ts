import { LiveAnnouncer } from '@angular/cdk/a11y';
import { CdkDropListGroup } from '@angular/cdk/drag-drop';
import { CdkScrollable } from '@angular/cdk/scrolling';
import {
  ChangeDetectionStrategy,
  Component,
  inject,
  linkedSignal,
  viewChild,
  viewChildren,
} from '@angular/core';
import { injectView, type Row } from 'request-store';
import { byPosition, type Card, type User, users } from '../../../contract/board';
import { Inspector } from '../inspector/inspector';
import { hasUnsavedWork } from '../unsaved-work';
import { AddForm } from './add-form';
import type { Step } from './board-card';
import { BoardColumn } from './board-column';
import { CardDialog } from './card-dialog';
import { CardStore } from './card-store';
import { ColumnStore } from './column-store';
import { DueSoon } from './due-soon';
import { FollowFocus } from './follow-focus';
import { LoadError } from './load-error';
import { positionAfterAll } from './positions';
import { Session } from './session';

@Component({
  selector: 'app-board-page',
  imports: [
    AddForm,
    BoardColumn,
    CardDialog,
    CdkDropListGroup,
    CdkScrollable,
    DueSoon,
    Inspector,
    LoadError,
  ],
  templateUrl: './board-page.html',
  styleUrl: './board-page.css',
  hostDirectives: [FollowFocus],
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class BoardPage {
  protected readonly cards = inject(CardStore);
  protected readonly columns = inject(ColumnStore);
  /** By position, as after a reload, in whatever order their creates were answered. */
  protected readonly ordered = injectView(this.columns, { compare: byPosition });
  private readonly session = inject(Session);
  protected readonly user = this.session.user;
  protected readonly announcer = inject(LiveAnnouncer);
  protected readonly users = users;
  protected readonly openCard = linkedSignal<User, Row<Card> | undefined>({
    source: this.user,
    computation: () => undefined,
  });
  /** Another user ends a drag, whose card is then gone and cannot say so. */
  protected readonly isDragging = linkedSignal({ source: this.user, computation: () => false });

  private readonly shownColumns = viewChildren(BoardColumn);
  private readonly addForm = viewChild(AddForm);

  constructor() {
    // Given as a function, the query stays live, and loads again after a reset.
    this.columns.load(() => ({}));
  }

  protected switchTo(user: User): void {
    if (user === this.user()) return;
    const question = `Some of your changes are not saved. Discard them, and switch to ${user}?`;
    if (this.hasUnsavedWork() && !confirm(question)) return;
    this.session.signIn(user);
    void this.announcer.announce(`Signed in as ${user}`);
  }

  protected addColumn(name: string): void {
    const position = positionAfterAll(this.ordered.rows().map((row) => row.entity()));
    void this.columns.create({ name, position });
  }

  protected step(card: Row<Card>, { across, down }: Step): void {
    const columns = this.shownColumns();
    const from = columns.findIndex(({ cards }) => cards.rows().includes(card));
    if (from < 0) return;
    const to = columns[from + across] ?? columns[from];
    to.place(card, columns[from].cards.rows().indexOf(card) + down);
  }

  private hasUnsavedWork(): boolean {
    const forms = [this.addForm(), ...this.shownColumns().map((column) => column.addForm())];
    return [this.cards, this.columns].some(hasUnsavedWork) || forms.some((form) => form?.hasText());
  }
}
