// This file is outside `npm`, so that it finds the workspace's json-server 0.17.
import jsonServer from 'json-server';
import { serve } from './serve.mjs';

const router = jsonServer.router({ todos: [] });

serve(jsonServer.create().use(jsonServer.defaults({ logger: false }), router), {
  read: () => router.db.getState().todos,
  replace: (drafts) =>
    router.db.setState({ todos: drafts.map((draft, index) => ({ id: index + 1, ...draft })) }),
});
