import { InjectionToken } from '@angular/core';
import { Observable, throwError } from 'rxjs';
import { callOf } from '../calls/call-work';
import { CREATE } from '../rows/marks';
import { Revision } from '../rows/revision';
import { isTemporaryId, type TableRow } from '../rows/row';
import type { EntityId } from '../rows/row-state';
import { REMEMBERED_DRAFTS } from '../rows/table';
import type { Fields } from '../rows/values';
import { first, last } from '../rows/work-tree';
import { swapIds, temporaryIdsIn } from './draft-ids';

declare const ngDevMode: unknown;

interface OpenDraft {
  /** Undefined until its store has been made on this page. */
  readonly row?: TableRow;
  /** Until then: the stored drafts that it is among, if an outbox has told of it. */
  readonly among?: ReadonlySet<string>;
  readonly listeners: Set<() => void>;
}

/** The drafts of all the stores of one app, by temporary id. */
export class AppDrafts {
  readonly unsaved = new Map<string, OpenDraft>();
  /** With the store that saved the draft, if that was on this page. */
  readonly realIds = new Map<string, { readonly id: EntityId; readonly store?: symbol }>();
  readonly saves = new Revision();
  /** Whether the app has met a temporary id. */
  isInUse = false;

  /** The temporary ids in a value. Until the app has met one, it is not even looked at. */
  idsIn(value: unknown): string[] {
    return this.isInUse ? temporaryIdsIn(value) : [];
  }

  /** A value with the real ids that are known. */
  swap<T>(value: T): T {
    // Of drafts that one answer has saved, the first is noted while the others are still open.
    const realId = (id: string): EntityId =>
      this.realIds.get(id)?.id ?? this.unsaved.get(id)?.row?.currentId ?? id;
    return swapIds(value, realId) as T;
  }

  /** The real id of a saved draft, unless `own` saved it: that store knows, until it is reset. */
  realIdOf(id: EntityId, own: symbol): EntityId | undefined {
    const real = this.realIds.get(id as string);
    if (!real && isTemporaryId(id)) this.saves.track();
    return real?.store === own ? undefined : real?.id;
  }

  /** Notes that a draft's create was accepted or has settled, or that the draft is gone. */
  note(row: TableRow, store: symbol): void {
    const id = row.draft?.temporaryId as string;
    const { pending, failures } = row.state;
    const listeners = this.unsaved.get(id)?.listeners ?? new Set();
    if (row.hasServerId) {
      this.realIds.set(id, { id: row.currentId, store });
      this.saves.bump();
    }
    if (this.realIds.size > REMEMBERED_DRAFTS)
      this.realIds.delete(this.realIds.keys().next().value as string);
    if (!row.hasServerId && (first(pending, CREATE) ?? first(failures, CREATE)))
      this.unsaved.set(id, { row, listeners });
    else this.unsaved.delete(id);
    for (const listener of [...listeners]) if (listeners.delete(listener)) listener();
  }

  /** Notes a draft that a stored write names. Another outbox may yet tell of it. */
  expect(id: string): void {
    if (!this.unsaved.has(id) && !this.realIds.has(id))
      this.unsaved.set(id, { listeners: new Set() });
  }

  /** Calls back once, on the next news of a draft. Returns the way to stop waiting. */
  onNews(id: string, listener: () => void): () => void {
    const listeners = this.unsaved.get(id)?.listeners.add(listener);
    return () => void listeners?.delete(listener);
  }

  /** Whether a draft's create is pending, or is stored and waits until its store is made. */
  isCreating(id: string): boolean {
    const draft = this.unsaved.get(id);
    return !!draft?.among || !!first(draft?.row?.state.pending, CREATE);
  }

  /**
   * Emits when there is news of one of these drafts, or fails if one of them cannot get an id.
   * `own` is the draft whose create is asking.
   */
  news$(ids: readonly string[], own?: string): Observable<unknown> {
    const stuck = ids.find((id) => !this.isCreating(id));
    if (stuck || (own && this.#leadsTo(own, ids, new Set())))
      return throwError(() => this.#errorFor(stuck));
    return new Observable((out) => {
      for (const id of ids) out.add(this.onNews(id, () => out.next(0)));
    });
  }

  #leadsTo(goal: string, ids: readonly string[], seen: Set<string>): boolean {
    return ids.some((id) => {
      if (id === goal) return true;
      const work = !seen.has(id) && first(this.unsaved.get(id)?.row?.state.pending, CREATE);
      return (
        work && this.#leadsTo(goal, this.idsIn(withoutOwnId(callOf(work).input, id)), seen.add(id))
      );
    });
  }

  #errorFor(id: string | undefined): Error {
    const failure = last(this.unsaved.get(id as string)?.row?.state.failures, CREATE);
    const reason =
      typeof ngDevMode === 'undefined' || ngDevMode
        ? whyUnsaved(id, !!failure)
        : `the draft ${id ?? 'that waits for it'}`;
    const error = new Error(`This was not sent, because it names ${reason}. (request-store)`, {
      cause: failure?.error,
    });
    return Object.assign(error, { name: 'DraftError' });
  }
}

/** A draft's own temporary id is the core's business. */
export function withoutOwnId(input: Fields, own: string | undefined): Fields {
  return own && input['id'] === own ? { ...input, id: 0 } : input;
}

export const APP_DRAFTS = new InjectionToken('request-store drafts', {
  factory: () => new AppDrafts(),
});

function whyUnsaved(id: string | undefined, hasFailed: boolean): string {
  if (!id)
    return 'a draft that in turn waits for this one. Save one without the link, and then add it';
  return hasFailed
    ? `the draft ${id}, whose create has failed. It follows when that is retried`
    : `the draft ${id}, which never got an id: it was discarded, or its create did not tell one`;
}
