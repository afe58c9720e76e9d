import type { User } from '../../contract/board';
import type { Board } from './board';
import { seedBoard } from './seed-board';

/** Each user's board, seeded on first use. */
export class Boards {
  private readonly byUser = new Map<User, Board>();

  of(user: User): Board {
    const board = this.byUser.get(user) ?? seedBoard(user);
    this.byUser.set(user, board);
    return board;
  }

  reset(): void {
    this.byUser.clear();
  }
}
