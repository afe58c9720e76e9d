export const subjectNames = {
  store: 'request-store',
  'tanstack-db': 'TanStack DB',
  'tanstack-query': 'TanStack Query',
  'ngrx-traits': 'ngrx-traits',
  'with-entities': '`withEntities` and a status map',
  rxjs: '`groupBy`, `switchMap`, `scan`',
  floor: 'Map of signals (the floor)',
};

export type SubjectKey = keyof typeof subjectNames;
