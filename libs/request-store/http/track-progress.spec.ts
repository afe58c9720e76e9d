import { HttpClient, type HttpEvent, HttpEventType, provideHttpClient } from '@angular/common/http';
import { HttpTestingController, provideHttpClientTesting } from '@angular/common/http/testing';
import { inject } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { signalStore } from '@ngrx/signals';
import { withEntityRequests, withRequestEntities } from 'request-store';
import { trackProgress } from 'request-store/http';
import { firstValueFrom, of } from 'rxjs';
import { describe, expect, it } from 'vitest';

interface Photo {
  id: number;
  url: string;
}

const PhotoStore = signalStore(
  { providedIn: 'root' },
  withRequestEntities<Photo>(),
  withEntityRequests((store, define, http = inject(HttpClient)) => ({
    upload: define.action({
      request: ({ id }, context) =>
        http
          .put<Photo>(`/photos/${id}`, 'bytes', { observe: 'events', reportProgress: true })
          .pipe(trackProgress(context)),
    }),
  })),
);

describe('trackProgress', () => {
  it("shows both directions in the row's status, and ends with the body", async () => {
    TestBed.configureTestingModule({
      providers: [provideHttpClient(), provideHttpClientTesting()],
    });
    const store = TestBed.inject(PhotoStore);
    store.receive([{ id: 1, url: '' }]);
    const outcome = store.upload({ id: 1 });
    const call = TestBed.inject(HttpTestingController).expectOne('/photos/1');

    call.event({ type: HttpEventType.UploadProgress, loaded: 2, total: 5 });
    expect(store.status(1).progress).toEqual({ direction: 'upload', loaded: 2, total: 5 });
    call.event({ type: HttpEventType.DownloadProgress, loaded: 1 });
    expect(store.status(1).progress).toEqual({
      direction: 'download',
      loaded: 1,
      total: undefined,
    });

    call.flush({ id: 1, url: '/1.png' });
    expect(await outcome).toMatchObject({ kind: 'succeeded', value: { id: 1, url: '/1.png' } });
    expect(store.status(1).progress).toBeUndefined();
  });

  it('names the fix when it gets a body or no context', async () => {
    const body$ = of<HttpEvent<Photo>>({ id: 1 } as never).pipe(
      trackProgress({ reportProgress: () => undefined }),
    );
    await expect(firstValueFrom(body$)).rejects.toThrow(/observe: 'events'/);
    expect(() => trackProgress(undefined as never)).toThrow(/second argument/);
  });
});
