import { Injectable, signal } from '@angular/core';
import { type User, users } from '../../../contract/board';

/** Stands in for a real app's sign-in. */
@Injectable({ providedIn: 'root' })
export class Session {
  readonly user = signal<User>(users[0]);
}
