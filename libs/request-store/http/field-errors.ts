import { fieldPath, type FieldPath } from './field-path';

type Complaint = readonly [field: FieldPath, message: unknown];

/** The statuses with which a server refuses what was sent. */
const REFUSALS: readonly unknown[] = [400, 409, 422];

/**
 * Gives the messages of a server's validation error by field, and `{}` for any other error.
 * A nested field has a dotted name, such as `lines.0.price`.
 *
 * @example
 * fieldErrors(store.status(id).error); // { title: ['This field is required.'] }
 */
export function fieldErrors(error: unknown): Record<string, string[]> {
  if (!REFUSALS.includes(at(error, 'status'))) return {};

  const messages = new Map<string, string[]>();
  for (const [path, message] of complaints(at(error, 'error'))) {
    if (!path.length || typeof message !== 'string') continue;
    const field = path.join('.');
    messages.set(field, [...(messages.get(field) ?? []), message]);
  }
  // Unlike assignment, this makes an ordinary field of `__proto__`.
  return Object.fromEntries(messages);
}

function complaints(body: unknown): Complaint[] {
  const list = (...keys: string[]): unknown[] => asArray(at(body, ...keys));
  const errors = at(body, 'errors');
  const shapes: Complaint[][] = [
    // Laravel, ASP.NET Core
    isObject(errors) ? (messageTree(errors, []) ?? []) : [],
    // One message to a field, as hand-written servers often give it
    Object.entries(isObject(errors) ? errors : {}).flatMap(([name, message]): Complaint[] =>
      typeof message === 'string' ? [[fieldPath(name), message]] : [],
    ),
    // Django REST framework, Rails. A lone `errors` is a list of sentences, not a field.
    isObject(body) && Object.keys(body).join() !== 'errors' ? (messageTree(body, []) ?? []) : [],
    // JSON:API, RFC 9457, Spring Data REST, Directus, JHipster
    [...list('errors'), ...list('fieldErrors')].map(listedComplaint),
    // Feathers
    list('data').map((item) => schemaComplaint(item, 'instancePath', 'params')),
    // LoopBack, Strapi
    [...list('error', 'details'), ...list('error', 'details', 'errors')].map((item) =>
      schemaComplaint(item, 'path', 'info'),
    ),
    // OData
    list('error', 'details').map((item) => [fieldPath(at(item, 'target')), at(item, 'message')]),
    // ABP
    list('error', 'validationErrors').flatMap((item) =>
      asArray(at(item, 'members')).map((name): Complaint => [fieldPath(name), at(item, 'message')]),
    ),
    // PocketBase
    codedTree(at(body, 'data'), []),
  ];
  return shapes.find((found) => found.some(([path]) => path.length)) ?? [];
}

/**
 * Reads `{ field: [message] }` to any depth. A leaf of another kind, such as the `statusCode`
 * beside NestJS's `message`, shows that the keys are not fields, and gives `undefined`.
 */
function messageTree(node: unknown, path: FieldPath): Complaint[] | undefined {
  if (typeof node !== 'object' || node === null) return undefined;
  const branches = Object.entries(node).map(([key, child]): Complaint[] | undefined => {
    if (Array.isArray(node) && typeof child === 'string') return [[path, child]];
    return messageTree(child, [...path, ...fieldPath(key)]);
  });
  return branches.every((branch) => branch !== undefined) ? branches.flat() : undefined;
}

/** Reads `{ field: { code, message } }` to any depth. */
function codedTree(node: unknown, path: FieldPath): Complaint[] {
  if (!isObject(node)) return [];
  if (typeof node['code'] === 'string') return [[path, node['message']]];
  return Object.entries(node).flatMap(([key, child]) => codedTree(child, [...path, key]));
}

function listedComplaint(item: unknown): Complaint {
  const message = at(item, 'detail') ?? at(item, 'message') ?? at(item, 'title');
  const [data, section, ...field] = fieldPath(at(item, 'source', 'pointer'));
  if (data === 'data' && (section === 'attributes' || section === 'relationships')) {
    return [field, message];
  }
  const name =
    at(item, 'pointer') ??
    at(item, 'property') ??
    at(item, 'field') ??
    at(item, 'extensions', 'field');
  return [fieldPath(name), message];
}

/** JSON Schema validators report a missing or unknown field on the object around it. */
function schemaComplaint(item: unknown, pathKey: string, detailsKey: string): Complaint {
  const details = at(item, detailsKey);
  const name = at(details, 'missingProperty') ?? at(details, 'additionalProperty');
  const path = fieldPath(at(item, pathKey));
  return [typeof name === 'string' ? [...path, ...fieldPath(name)] : path, at(item, 'message')];
}

function at(value: unknown, ...keys: string[]): unknown {
  return keys.reduce((node, key) => (isObject(node) ? node[key] : undefined), value);
}

function asArray(value: unknown): unknown[] {
  return Array.isArray(value) ? value : [];
}

function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}
