import { HttpClient } from '@angular/common/http';
import { inject } from '@angular/core';
import { patchState, signalStore, withHooks, withMethods, withState } from '@ngrx/signals';
import { injectLeaveWarning, withEntityRequests, withRequestEntities } from 'request-store';
import { trackProgress } from 'request-store/http';
import { refuseImage, type Upload } from '../../../contract/upload';

export interface ChosenFile {
  id: string;
  file: File;
  /** Why the file is not sent. */
  refusal?: string;
}

const url = '/api/uploads';

export const parallelUploads = 3;

export const UploadStore = signalStore(
  { providedIn: 'root' },
  withState({ files: [] as ChosenFile[] }),
  withRequestEntities<Upload>({ scheduler: { concurrency: parallelUploads } }),
  withEntityRequests((_store, define, http = inject(HttpClient)) => ({
    upload: define.action({
      // Only HttpClient's XHR backend reports upload progress; `withFetch()` would not.
      request: ({ id, file }: ChosenFile, context) =>
        http
          .put<Upload>(`${url}/${id}`, file, { observe: 'events', reportProgress: true })
          .pipe(trackProgress(context)),
      strategy: 'toggle',
      timeout: 120_000,
    }),
    // A cancel can come too late. The store then calls this to learn what the server has.
    refresh: define.read({ request: ({ id }) => http.get<Upload>(`${url}/${id}`), timeout: 6000 }),
  })),
  withMethods((store) => ({
    isUploaded: (id: string): boolean => !!store.entity(id)?.receivedBytes,
    remove(files: ChosenFile[]): void {
      patchState(store, { files: store.files().filter((file) => !files.includes(file)) });
      for (const { id } of files) store.dismiss(id);
      store.evict(files.map(({ id }) => id));
    },
  })),
  withMethods((store) => ({
    add(files: File[]): void {
      const chosen = files.map((file) => ({
        id: crypto.getRandomValues(new Uint32Array(3)).join('-'),
        file,
        refusal: refuseImage(file.type, file.size),
      }));
      patchState(store, { files: [...store.files(), ...chosen] });
      const accepted = chosen.filter(({ refusal }) => !refusal);
      store.receive(accepted.map(({ id }) => ({ id, receivedBytes: 0 })));
      for (const file of accepted) void store.upload(file);
    },
    toggle(file: ChosenFile): void {
      store.dismiss(file.id);
      void store.upload(file);
    },
    /** Removes what was uploaded or cancelled. What failed, or may yet have arrived, stays. */
    clearFinished(): void {
      const isFinished = ({ id, refusal }: ChosenFile): boolean => {
        const { isLoading, isStale, hasError } = store.status(id);
        return store.isUploaded(id) || !(refusal || isLoading || isStale || hasError);
      };
      store.remove(store.files().filter(isFinished));
    },
  })),
  withHooks({
    // Here and not in the page, since uploads go on while the user visits another.
    onInit: (store) =>
      injectLeaveWarning(
        () =>
          store.pendingCount() > 0 ||
          store.failures().some(({ id }) => !store.isUploaded(String(id))),
      ),
  }),
);
