import { HttpErrorResponse, type HttpResponse } from '@angular/common/http';
import { fieldsOf, isJsonObject } from './json';

/** How many rows' ETags are remembered. A row without one is read before it is written. */
const TAGS_KEPT = 1000;

export interface Versions {
  /** Notes the ETag of a response that holds a row. */
  note(id: unknown, response: HttpResponse<unknown>, entity: unknown): void;
  /** The header for a write that builds on `current`. Throws a 412 if the row must be read first. */
  header(
    id: unknown,
    context: { readonly current?: unknown; readonly ɵisFresh?: boolean } | undefined,
  ): Record<string, string>;
}

/** Keeps what `If-Match` needs: the ETags of responses, or a way to find an entity's version. */
export function createVersions(ifMatch: true | ((entity: never) => unknown)): Versions {
  const tags = new Map<string, { readonly tag: string; readonly entity: object }>();

  const tagOf = (id: unknown, current: unknown, isFresh: boolean): string | undefined => {
    if (ifMatch !== true) {
      const version = ifMatch(current as never);
      const text = version instanceof Date ? version.toISOString() : String(version);
      if (version === undefined || version === null) return undefined;
      return /^(W\/)?"[!#-~]*"$/.test(text)
        ? text
        : `"${text.replace(/[^!#-~]/gu, encodeURIComponent)}"`;
    }
    // A tag stands for the body that it came with, and the store's row may be another.
    const { tag, entity } = tags.get(String(id)) ?? {};
    const isShown = ([name, value]: [string, unknown]): boolean =>
      JSON.stringify(value) === JSON.stringify(fieldsOf(current)[name]);
    return isFresh || Object.entries(entity ?? {}).every(isShown) ? tag : undefined;
  };

  return {
    note(id, { headers, status }, entity) {
      const tag = headers.get('ETag');
      tags.delete(String(id));
      if (tag && status !== 202 && isJsonObject(entity)) tags.set(String(id), { tag, entity });
      if (tags.size > TAGS_KEPT) tags.delete(tags.keys().next().value as string);
    },
    header(id, { current, ɵisFresh: isFresh = false } = {}) {
      const tag = tagOf(id, current, isFresh);
      if (tag && !tag.startsWith('W/')) return { 'If-Match': tag };
      if (!isFresh) throw new HttpErrorResponse({ status: 412 });
      const cause = tag
        ? 'its ETag is weak, which If-Match never accepts. A proxy that compresses may have made it so. Use ifMatch: (entity) => entity.version'
        : ifMatch === true
          ? 'its read had no ETag. Across origins, name that header in Access-Control-Expose-Headers'
          : 'ifMatch gave no version for it. Check the name of the field';
      throw new Error(
        `restApi: row ${JSON.stringify(id)} was not written, because ${cause}. (request-store)`,
      );
    },
  };
}
