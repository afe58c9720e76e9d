import { expect, it } from 'vitest';
import { placeAt } from './positions';

const at = (...positions: number[]) => positions.map((position, i) => ({ id: `${i}`, position }));

it.each([
  [[], 0, 0],
  [[1, 2], 0, 0],
  [[1, 2], 1, 1.5],
  [[1, 2], 2, 3],
])('among %j, index %i changes one position', (positions, index, position) => {
  expect(placeAt(at(...positions), 'new', index)).toEqual([{ id: 'new', position }]);
});

it.each([1, 1 + Number.EPSILON])('renumbers all when nothing fits between 1 and %f', (next) => {
  expect(placeAt(at(1, next), 'new', 1)).toEqual([
    { id: '0', position: 0 },
    { id: 'new', position: 1 },
    { id: '1', position: 2 },
  ]);
});
