import type { ApplicationRef } from '@angular/core';
import type { SubjectKey } from '../subjects/names';
import type { IdKind } from './server';

export interface Setting {
  readonly subject: SubjectKey;
  /** The trial's size: its rows, or else its calls or jobs. */
  readonly rows: number;
  readonly ids?: IdKind;
  /** How many lists or views are open. */
  readonly lists?: number;
  /** What kind of id the rows had that were created before. */
  readonly created?: 'none' | 'own' | 'temporary';
  /** Tells apart the processes that run one setting. */
  readonly copy?: number;
}

export type Sample = Record<string, number>;

/** Work that runs in a process of its own. Both methods throw when a result is wrong. */
export interface Trial {
  sample(): Promise<Sample>;
  verify?(): void;
}

export type CreateTrial = (setting: Setting, app: ApplicationRef) => Trial | Promise<Trial>;
