import type { FastifyInstance, FastifyRequest } from 'fastify';
import { userHeader } from '../../contract/board';
import { validate } from '../api-error';
import { IdempotentWrites } from '../idempotent-writes';
import type { Board } from './board';
import { cardQuerySchema, cardSchema, columnSchema, userSchema } from './board-schemas';
import type { Boards } from './boards';

interface ById {
  Params: { id: string };
}

export function boardRoutes(app: FastifyInstance, boards: Boards): void {
  /** Apart for each board, so that a key never brings back another user's answer. */
  const creates = new WeakMap<Board, IdempotentWrites<object>>();

  function boardOf({ headers }: FastifyRequest): Board {
    return boards.of(validate(userSchema, headers[userHeader.toLowerCase()]));
  }

  function createRoute(url: string, create: (board: Board, body: unknown) => object): void {
    app.post(url, async (request, reply) => {
      const board = boardOf(request);
      const writes = creates.get(board) ?? new IdempotentWrites();
      creates.set(board, writes);
      const created = writes.once(request, () => create(board, request.body));
      reply.code(201);
      return created;
    });
  }

  app.get('/api/board/columns', async (request) => boardOf(request).columns());

  app.get<ById>('/api/board/columns/:id', async (request) =>
    boardOf(request).column(request.params.id),
  );

  createRoute('/api/board/columns', (board, body) =>
    board.saveColumn(validate(columnSchema, body)),
  );

  app.patch<ById>('/api/board/columns/:id', async (request) => {
    const board = boardOf(request);
    const column = board.column(request.params.id);
    return board.saveColumn({ ...column, ...validate(columnSchema.partial(), request.body) });
  });

  app.get('/api/board/cards', async (request) => {
    const { columnId, hasDue } = validate(cardQuerySchema, request.query);
    return boardOf(request)
      .cards()
      .filter((card) => (!columnId || card.columnId === columnId) && (!hasDue || card.due));
  });

  app.get<ById>('/api/board/cards/:id', async (request) =>
    boardOf(request).card(request.params.id),
  );

  createRoute('/api/board/cards', (board, body) => board.saveCard(validate(cardSchema, body)));

  app.patch<ById>('/api/board/cards/:id', async (request) => {
    const board = boardOf(request);
    const card = board.card(request.params.id);
    return board.changeCard(card, validate(cardSchema.partial(), request.body));
  });
}
