import { dayFromNow, type User } from '../../contract/board';
import { Board } from './board';

type SeedCard = [title: string, dueInDays?: number, notes?: string];

const seeds: Record<User, Record<string, SeedCard[]>> = {
  Designer: {
    'To do': [
      ['Sketch the checkout', 2, 'One page, with guest checkout first.'],
      ['Choose product photos', 12],
      ['Draw the empty states'],
    ],
    Doing: [
      ['Check colour contrast', 0, 'Both themes, with the focus rings.'],
      ['Write the size guide', 5],
    ],
    Review: [['Redraw the icons']],
  },
  Developer: {
    Backlog: [
      ['Cache the search results', 20],
      ['Export orders as CSV', undefined, 'Stream it: some shops have years of orders.'],
    ],
    Building: [['Renew the certificates', 1], ['Index the orders table']],
    Testing: [['Retry failed payments', 4]],
  },
};

export function seedBoard(user: User): Board {
  const board = new Board();
  Object.entries(seeds[user]).forEach(([name, cards], place) => {
    const columnId = board.saveColumn({ name, position: place }).id;
    cards.forEach(([title, days, notes = ''], position) => {
      const due = days === undefined ? '' : dayFromNow(days);
      board.saveCard({ columnId, position, title, notes, due });
    });
  });
  return board;
}
