import { FetchBackend, HttpBackend, type HttpResponseBase } from '@angular/common/http';
import { DOCUMENT, inject, InjectionToken } from '@angular/core';

/** What the answers to a collection's writes have shown of the way to its server. */
interface Route {
  isFetch?: boolean;
  isSameOrigin?: boolean;
}

/** The collections that were written to. One for the app, since each feature has its own `restApi`. */
const WRITTEN = /* @__PURE__ */ new InjectionToken('Written', {
  providedIn: 'root',
  factory: () => new Map<string, Route>(),
});

interface CacheOptions {
  readonly transferCache?: false;
  readonly cache?: RequestCache;
  readonly headers?: Record<string, string>;
}

/** Keeps caches from answering a collection's reads with what they held before a write. */
export class FreshReads {
  private readonly written = inject(WRITTEN);
  private readonly isFetch = inject(HttpBackend, { optional: true }) instanceof FetchBackend;
  private readonly document = inject(DOCUMENT, { optional: true });
  private readonly key: string;

  constructor(path: string) {
    this.key = path.replace(/\/$/, '');
  }

  /** Call it as a write starts, and again with its response. */
  noteWrite(response?: Partial<HttpResponseBase>): void {
    const route = this.written.get(this.key) ?? {};
    this.written.set(this.key, route);
    // Only fetch reports redirects. This finds it behind a parent's HttpClient too.
    route.isFetch ||= response?.redirected !== undefined;
    // The response's URL, since an interceptor may have sent the request to another origin.
    if (typeof response?.url === 'string') route.isSameOrigin = this.isSameOrigin(response.url);
  }

  /** The options of a read. */
  options(): CacheOptions {
    const route = this.written.get(this.key);
    if (!route) return {};
    if (this.isFetch || route.isFetch) return { transferCache: false, cache: 'no-cache' };
    // XMLHttpRequest has only the header, which another origin would have to allow in a preflight.
    const headers = route.isSameOrigin ? { 'Cache-Control': 'no-cache' } : undefined;
    return { transferCache: false, headers };
  }

  private isSameOrigin(url: string): boolean {
    try {
      return new URL(url, this.document?.baseURI).origin === this.document?.location.origin;
    } catch {
      return false;
    }
  }
}
