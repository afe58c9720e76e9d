import { createGate } from 'request-store/rx';
import { firstValueFrom, NEVER, of, Subject } from 'rxjs';
import { describe, expect, it } from 'vitest';

function setUp(isOpen$?: Subject<boolean>) {
  const gate = createGate(isOpen$);
  const seen: unknown[] = [];
  const observer = { next: (v: unknown) => seen.push(v), error: (e: unknown) => seen.push(e) };
  return { gate, seen, run: (name: string) => gate.run(() => of(name)).subscribe(observer) };
}

describe('createGate', () => {
  it('holds work until the condition is true, in order, and can close again', () => {
    const isOpen$ = new Subject<boolean>();
    const { seen, run } = setUp(isOpen$);
    run('a');
    run('withdrawn').unsubscribe();
    run('b');
    expect(seen).toEqual([]);
    isOpen$.next(true);
    isOpen$.next(false);
    run('c');
    expect(seen).toEqual(['a', 'b']);
    isOpen$.next(true);
    expect(seen).toEqual(['a', 'b', 'c']);
  });

  it('opens once every closing task has completed, failed or been unsubscribed', () => {
    const { gate, seen, run } = setUp();
    const [first$, second$] = [new Subject(), new Subject()];
    gate.closeDuring(() => first$).subscribe();
    gate.closeDuring(() => second$).subscribe({ error: (error) => seen.push(error) });
    const third = gate.closeDuring(() => NEVER).subscribe();
    run('a');
    first$.complete();
    second$.error('refused');
    expect(seen).toEqual(['refused']);
    third.unsubscribe();
    expect(seen).toEqual(['refused', 'a']);
  });

  it('opens after a closing task that throws at once', async () => {
    const { gate } = setUp();
    const broken$ = gate.closeDuring(() => {
      throw new Error('broken');
    });
    await expect(firstValueFrom(broken$)).rejects.toThrow('broken');
    expect(await firstValueFrom(gate.run(async () => 'a'))).toBe('a');
  });

  it('runs a closing task while the condition is false, and stays closed after it', () => {
    const { gate, seen, run } = setUp(new Subject());
    run('a');
    gate.closeDuring(() => of('refresh')).subscribe((value) => seen.push(value));
    expect(seen).toEqual(['refresh']);
  });

  it('keeps the rest held when a released task closes the gate again', () => {
    const isOpen$ = new Subject<boolean>();
    const { gate, seen, run } = setUp(isOpen$);
    const refresh$ = new Subject();
    gate.run(() => gate.closeDuring(() => refresh$)).subscribe();
    run('a');
    isOpen$.next(true);
    expect(seen).toEqual([]);
    refresh$.complete();
    expect(seen).toEqual(['a']);
  });

  it.each([
    ['fails', (isOpen$: Subject<boolean>) => isOpen$.error(new Error('gone')), /gone/],
    ['completes while closed', (isOpen$: Subject<boolean>) => isOpen$.complete(), /never open/],
  ])('fails held and later work when the condition %s', (_, end, message) => {
    const isOpen$ = new Subject<boolean>();
    const { seen, run } = setUp(isOpen$);
    run('a');
    end(isOpen$);
    run('b');
    expect(seen.map(String)).toEqual(Array(2).fill(expect.stringMatching(message)));
  });

  it('names the fix for a wrong condition or task', () => {
    expect(() => createGate((() => true) as never)).toThrow(/toObservable/);
    expect(() => createGate().run(of(1) as never)).toThrow(/must be a function/);
    expect(() => createGate().closeDuring(of(1) as never)).toThrow(/must be a function/);
  });
});
