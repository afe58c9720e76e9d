import fortune from 'fortune';
import fortuneHttp from 'fortune-http';
import jsonApi from 'fortune-json-api';
import { serve } from '../serve.mjs';

// Fortune leaves validation to the app, and copies an error's fields into the answer.
function requireTitle({ request }, record, update) {
  if (request.method === 'delete') return null;
  const { title } = { ...record, ...update?.replace };
  if (title) return update ?? record;
  throw Object.assign(new fortune.errors.BadRequestError('A title is required.'), {
    source: { pointer: '/data/attributes/title' },
  });
}

const store = fortune(
  { todo: { title: String, done: Boolean } },
  { hooks: { todo: [requireTitle] } },
);
await store.connect();
const listener = fortuneHttp(store, { serializers: [[jsonApi]] });

// The listener rejects after it has answered with an error.
serve(
  (request, response) => listener(request, response).catch((error) => console.error(String(error))),
  {
    read: async () =>
      (await store.adapter.find('todo')).map((todo) => ({ ...todo, id: String(todo.id) })),
    replace: async (drafts) => {
      await store.adapter.delete('todo');
      // With ids that are not numbers, its memory adapter moves an edited row to the end.
      await store.adapter.create(
        'todo',
        drafts.map((draft, index) => ({ id: index + 1, ...draft })),
      );
    },
  },
);
