import { floor } from './floor';
import type { SubjectKey } from './names';
import { ngrxTraits } from './ngrx-traits';
import { requestStore } from './request-store';
import { rxjs } from './rxjs';
import type { CreateSubject } from './subject';
import { tanstackDb } from './tanstack-db';
import { tanstackQuery } from './tanstack-query';
import { plainEntities } from './with-entities';

export const subjects: Record<SubjectKey, CreateSubject> = {
  store: requestStore,
  'tanstack-db': tanstackDb,
  'tanstack-query': tanstackQuery,
  'ngrx-traits': ngrxTraits,
  'with-entities': plainEntities,
  rxjs,
  floor,
};
