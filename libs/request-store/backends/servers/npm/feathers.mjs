import { feathers } from '@feathersjs/feathers';
import { bodyParser, errorHandler, koa, rest } from '@feathersjs/koa';
import { MemoryService } from '@feathersjs/memory';
import { Ajv, getValidator, hooks, querySyntax } from '@feathersjs/schema';
import { serve } from '../serve.mjs';

const properties = { title: { type: 'string', minLength: 1 }, done: { type: 'boolean' } };
const validator = (schema, options) =>
  getValidator({ type: 'object', additionalProperties: false, ...schema }, new Ajv(options));

const todos = new MemoryService({ startId: 1, paginate: { default: 10, max: 50 } });
const app = koa(feathers());
app.use(errorHandler()).use(bodyParser()).configure(rest()).use('todos', todos);
// As in a generated app, an unknown field or URL parameter is refused.
app.service('todos').hooks({
  before: {
    find: [
      hooks.validateQuery(
        validator({ properties: querySyntax(properties) }, { coerceTypes: true }),
      ),
    ],
    create: [hooks.validateData(validator({ properties, required: ['title', 'done'] }))],
    patch: [hooks.validateData(validator({ properties }))],
  },
});
await app.setup();

serve(app.callback(), {
  read: () => Object.values(todos.store),
  replace: async (drafts) => {
    for (const id of Object.keys(todos.store)) await todos._remove(id);
    for (const draft of drafts) await todos._create(draft);
  },
});
