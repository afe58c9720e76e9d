// Its command listens on every interface, so this starts the app that the command would.
import { createApp } from 'json-server/lib/app.js';
import { Low, Memory } from 'lowdb';
import { serve } from '../serve.mjs';

const db = new Low(new Memory(), { todos: [] });

serve(createApp(db).attach, {
  read: () => db.data.todos,
  replace: (drafts) => {
    db.data.todos = drafts.map((draft, index) => ({ id: String(index + 1), ...draft }));
  },
});
