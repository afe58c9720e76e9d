import { describe, expect, it } from 'vitest';
import { REFUSED, setup, type Todo, todo, useWarnings } from '../todo-store.fixture';

type Tagged = Todo & { tags: string[]; place: { city: string }; self?: object };

const warnings = useWarnings();
const tagged = (id: number) => ({ ...todo(id), tags: ['x'], place: { city: 'Oslo' } });

describe('an entity that the app changes in place', () => {
  it.each<[keyof Tagged, (entity: Tagged) => unknown]>([
    ['tags', (entity: Tagged) => entity.tags.push('y')],
    ['place', (entity: Tagged) => (entity.place.city = 'Rome')],
    ['title', (entity: Tagged) => (entity.title = 'mine')],
    ['note', (entity: Tagged) => (entity.note = 'new')],
  ])('gets one warning that names %s, and the save goes on', async (field, change) => {
    const { store, api, edit } = setup({ rows: [tagged(1), tagged(2)] });
    for (const id of [1, 2]) {
      const entity = store.entity(id) as Tagged;
      change(entity);
      const saving = edit(id, { [field]: structuredClone(entity[field]) });
      api.update.fail(REFUSED);
      expect((await saving).kind).toBe('failed');
    }
    expect(warnings).toEqual([expect.stringContaining(`"${field}" of an entity in place`)]);
  });

  it('is told from one that is changed by updates and reloads', () => {
    const { store, api, edit } = setup({ rows: [tagged(1)] });
    void edit(1, { tags: ['x', 'y'] } as Partial<Tagged>);
    api.update.answer({ ...tagged(1), tags: ['x', 'y'] });
    store.receive([tagged(1)]);
    expect([store.entity(1), warnings]).toEqual([tagged(1), []]);
  });

  it('may hold itself', () => {
    const entity: Tagged = tagged(1);
    entity.self = entity;
    const { store, edit } = setup({ rows: [entity] });
    void edit(1, { title: 'mine' });
    expect([store.entity(1)?.title, warnings]).toEqual(['mine', []]);
  });
});
