/** How the generated spec plays a server. Each part is TypeScript source. */
interface Script {
  /** The answer to the list request, given the array `saved`. */
  readonly page: string;
  /** The body of the request that creates a row with the title "Third". */
  readonly created?: string;
}

const scripts = {
  jsonServer: { page: `saved, { headers: { 'X-Total-Count': '2' } }` },
  jsonServer1: { page: `{ data: saved, items: 2, pages: 1, next: null }` },
  feathers: { page: `{ data: saved, total: 2, skip: 0, limit: 20 }` },
  djangoRest: { page: `{ results: saved, count: 2, next: null, previous: null }` },
  laravel: { page: `{ data: saved, total: 2, current_page: 1, next_page_url: null }` },
  linkHeader: { page: `saved, { headers: { Total: '2' } }` },
  springData: { page: `{ content: saved, totalElements: 2, number: 0, last: true }` },
  jsonApi: {
    page: `{\n    data: saved.map(({ id, title }) => ({ type: 'rows', id: String(id), attributes: { title } })),\n  }`,
    created: `{\n      data: { type: expect.any(String), attributes: { title: 'Third' } },\n    }`,
  },
  odata: { page: `{ value: saved, '@odata.count': 2 }` },
  postgrest: { page: `saved, { headers: { 'Content-Range': '0-1/2' } }` },
} satisfies Record<string, Script>;

/** A dialect that `request-store/http` exports. The schema lists the same names. */
export type DialectName = keyof typeof scripts;

export function serverScript(dialect: DialectName | undefined): Required<Script> {
  return { page: 'saved', created: `{ title: 'Third' }`, ...(dialect && scripts[dialect]) };
}
