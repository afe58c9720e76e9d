import { subjects } from '../subjects';
import { Screen } from './screen';
import { Server } from './server';
import type { CreateTrial } from './trial';

/** Puts a reader on every row, and counts those that one update reaches. */
export const readers: CreateTrial = async ({ subject: key, rows }, app) => {
  const server = new Server(rows);
  const subject = subjects[key](server, app);
  await subject.load();
  return {
    async sample() {
      const screen = new Screen(subject, server, [...Array(rows).keys()]);
      await screen.update(screen.readers[rows >> 1]);
      screen.close();
      return {
        woken: screen.readers.filter(({ wakes }) => wakes).length,
        drawn: screen.readers.filter(({ draws }) => draws).length,
      };
    },
    verify: () => server.assertEquals(subject.entities()),
  };
};
