import { HttpClient } from '@angular/common/http';
import { inject } from '@angular/core';
import { patchState, signalStore, withMethods, withState } from '@ngrx/signals';
import { withEntityRequests, withRequestEntities } from 'request-store';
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
    clearInactive(): void {
      const isActive = ({ id }: ChosenFile): boolean => store.status(id).isLoading;
      const ids = store
        .files()
        .filter((file) => !isActive(file))
        .map(({ id }) => id);
      patchState(store, { files: store.files().filter(isActive) });
      for (const id of ids) store.dismiss(id);
      store.evict(ids);
    },
  })),
);
