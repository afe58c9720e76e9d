import Datastore from '@seald-io/nedb';
import odataServer from 'simple-odata-server';
import nedbAdapter from 'simple-odata-server-nedb';
import { serve } from '../serve.mjs';

const db = new Datastore();
let count = 0;

/** This server finds rows by `_id`, in whose order it lists them. The tour reads `id`. */
function newKeys() {
  const id = String(++count).padStart(6, '0');
  return { _id: id, id };
}

/** It leaves validation, and the details of an error, to the app. */
const refusal = {
  code: '400',
  message: 'Invalid todo.',
  details: [{ code: 'required', target: 'title', message: 'A title is required.' }],
};

const server = odataServer(`http://127.0.0.1:${process.env.PORT}`)
  .model({
    namespace: 'tour',
    entityTypes: {
      Todo: {
        _id: { type: 'Edm.String', key: true },
        id: { type: 'Edm.String' },
        title: { type: 'Edm.String' },
        done: { type: 'Edm.Boolean' },
      },
    },
    entitySets: { todos: { entityType: 'tour.Todo' } },
  })
  .adapter(nedbAdapter((_set, done) => done(null, db)))
  .beforeInsert((_set, todo, _request, done) => {
    Object.assign(todo, newKeys());
    done(todo.title ? null : refusal);
  })
  .beforeUpdate((_set, _query, { $set }, _request, done) =>
    done($set.title === '' ? refusal : null),
  )
  .error((_request, response, error, answerAsUsual) => {
    if (error !== refusal) return answerAsUsual(error);
    response.writeHead(400, { 'Content-Type': 'application/json' }).end(JSON.stringify({ error }));
  });

serve((request, response) => server.handle(request, response), {
  read: () => db.findAsync({}).sort({ _id: 1 }),
  replace: async (drafts) => {
    await db.removeAsync({}, { multi: true });
    await db.insertAsync(drafts.map((draft) => ({ ...newKeys(), ...draft })));
  },
});
