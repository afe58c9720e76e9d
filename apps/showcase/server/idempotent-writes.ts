import type { FastifyRequest } from 'fastify';
import { z } from 'zod';
import { idempotencyHeader } from '../contract/product';
import { invalid, validate } from './api-error';
import { RecentRecords } from './recent-records';

const keySchema = z.string(`${idempotencyHeader} must have 1 to 200 characters.`).min(1).max(200);

interface AppliedWrite<Answer> {
  /** The idempotency key. */
  id: string;
  request: string;
  answer: Answer;
}

/** Applies a write once for each idempotency key, and answers a repeat as it did the first time. */
export class IdempotentWrites<Answer> {
  private readonly applied = new RecentRecords<AppliedWrite<Answer>>();

  constructor(earlier: AppliedWrite<Answer>[] = []) {
    for (const write of earlier) this.applied.save(write);
  }

  all(): AppliedWrite<Answer>[] {
    return this.applied.all();
  }

  /** `write` is synchronous, so no repeat can arrive halfway. One that throws leaves its key unused. */
  once({ headers, url, body }: FastifyRequest, write: () => Answer): Answer {
    const key = headers[idempotencyHeader.toLowerCase()];
    if (key === undefined) return write();
    const id = validate(keySchema, key);
    const request = JSON.stringify([url, body]);
    const first = this.applied.find(id) ?? this.applied.save({ id, request, answer: write() });
    if (first.request !== request) {
      throw invalid({
        request: `This ${idempotencyHeader} belongs to another request. Use a new one.`,
      });
    }
    return first.answer;
  }
}
