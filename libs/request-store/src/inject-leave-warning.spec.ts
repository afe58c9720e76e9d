import { expect, it } from 'vitest';
import { injectLeaveWarning } from './index';
import { inComponent, setup, todo } from './todo-store.fixture';

const asks = () => !window.dispatchEvent(new Event('beforeunload', { cancelable: true }));

it('asks before leaving from the moment of a write until its answer', () => {
  const { store, edit, api } = setup();
  inComponent(() => (injectLeaveWarning(() => store.pendingCount() > 0), {}));
  expect(asks()).toBe(false);
  void edit(1, { title: 'a' });
  expect(asks()).toBe(true);
  api.update.answer(todo(1, { title: 'a' }));
  expect(asks()).toBe(false);
});

it('stops asking once its caller is destroyed', () => {
  const { destroy } = inComponent(() => (injectLeaveWarning(() => true), {}));
  expect(asks()).toBe(true);
  destroy();
  expect(asks()).toBe(false);
});
