import type { FastifyInstance, FastifyRequest } from 'fastify';
import { setTimeout as sleep } from 'node:timers/promises';
import type { NetworkConditions } from '../../contract/network';
import { ApiError } from '../api-error';
import { RateLimiter } from './rate-limiter';

/** Limits, delays and fails requests, and loses their answers. */
export class SimulatedNetwork {
  private readonly limiter = new RateLimiter();
  private held?: (() => void)[];
  private resets = 0;

  constructor(public conditions: NetworkConditions) {}

  /** Keeps arriving requests waiting until `release`, so that a test need not race a delay. */
  hold(): void {
    this.held ??= [];
  }

  release(): void {
    this.held?.forEach((proceed) => proceed());
    this.held = undefined;
  }

  /** Also refuses the requests that are still waiting, so that none touches the fresh data. */
  reset(conditions: NetworkConditions): void {
    this.conditions = conditions;
    this.resets++;
    this.limiter.reset();
    this.release();
  }

  applyTo(app: FastifyInstance): void {
    const lost = new WeakSet<FastifyRequest>();

    // The body has been read by now, so a write goes ahead even if its client hangs up.
    app.addHook('preHandler', async (request, reply) => {
      const { resets, held, conditions } = this;
      if (!this.limiter.admits(conditions.rateLimit)) {
        reply.header('retry-after', 1);
        throw new ApiError(429, 'The server is getting too many requests.');
      }
      if (held) await new Promise<void>((proceed) => held.push(proceed));
      await sleep(conditions.delay + Math.random() * conditions.jitter, undefined, { ref: false });
      if (resets !== this.resets || Math.random() < conditions.failureRate) {
        throw new ApiError(503, 'The server is unavailable right now.');
      }
      const isWrite = request.method !== 'GET' && request.method !== 'HEAD';
      if (isWrite && Math.random() < conditions.lostRate) lost.add(request);
    });

    // The connection stays open: a browser would answer a reset by sending the request again.
    app.addHook('onSend', (request, _reply, _payload, send) => {
      if (!lost.has(request)) send();
    });
  }
}
