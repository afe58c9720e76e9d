import { Injectable, signal } from '@angular/core';
import { type User, users } from '../../../contract/board';

const storageKey = 'board-user';

/** Stands in for a real app's sign-in. Each tab keeps its user through a reload. */
@Injectable({ providedIn: 'root' })
export class Session {
  private readonly current = signal(storedUser() ?? users[0]);

  readonly user = this.current.asReadonly();

  signIn(user: User): void {
    this.current.set(user);
    try {
      sessionStorage.setItem(storageKey, user);
    } catch {
      // The browser blocks storage, so this user lasts until the next reload.
    }
  }
}

function storedUser(): User | undefined {
  try {
    return users.find((user) => user === sessionStorage.getItem(storageKey));
  } catch {
    return undefined;
  }
}
