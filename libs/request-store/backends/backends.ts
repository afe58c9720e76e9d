import {
  type Dialect,
  djangoRest,
  feathers,
  jsonApi,
  jsonServer,
  jsonServer1,
  laravel,
  linkHeader,
  odata,
} from 'request-store/http';
import { djangoProgram, laravelProgram, nodeProgram, railsProgram } from './programs';
import type { Program } from './start-server';

export interface Backend {
  readonly name: string;
  readonly program: Program;
  readonly url: string;
  readonly dialect: Dialect;
  /** What it says of an empty title, unless it accepts anything. */
  readonly refusal?: string;
  /** Its pages have no numbers, and it counts no rows. */
  readonly hasOnlyCursors?: boolean;
}

const django = {
  program: djangoProgram,
  dialect: djangoRest,
  refusal: 'This field may not be blank.',
};
const php = { program: laravelProgram, dialect: laravel, refusal: 'The title field is required.' };

export const backends: readonly Backend[] = [
  { name: 'Django REST framework with page numbers', ...django, url: '/pages/todos/' },
  { name: 'Django REST framework with offsets', ...django, url: '/offsets/todos/' },
  {
    name: 'Django REST framework with cursors',
    ...django,
    url: '/cursors/todos/',
    hasOnlyCursors: true,
  },
  { name: 'Laravel with paginate()', ...php, url: '/models/todos' },
  { name: 'Laravel with Resources', ...php, url: '/resources/todos' },
  {
    name: 'Rails with api-pagination',
    program: railsProgram,
    url: '/todos',
    dialect: linkHeader,
    refusal: "can't be blank",
  },
  {
    name: 'Feathers',
    program: nodeProgram('npm/feathers.mjs'),
    url: '/todos',
    dialect: feathers,
    refusal: 'must NOT have fewer than 1 characters',
  },
  {
    name: 'json-server 0.17',
    program: nodeProgram('json-server-0.mjs'),
    url: '/todos',
    dialect: jsonServer,
  },
  {
    name: 'json-server 1',
    program: nodeProgram('npm/json-server-1.mjs'),
    url: '/todos',
    dialect: jsonServer1,
  },
  {
    name: 'fortune-json-api',
    program: nodeProgram('npm/fortune.mjs'),
    url: '/todos',
    dialect: jsonApi,
    refusal: 'A title is required.',
  },
  {
    name: 'simple-odata-server',
    program: nodeProgram('npm/odata.mjs'),
    url: '/todos',
    dialect: odata,
    refusal: 'A title is required.',
  },
];
