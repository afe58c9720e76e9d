import type { FastifyInstance, FastifyRequest } from 'fastify';
import type { Traffic } from '../../contract/network';

/** Counts requests from their arrival until the server has an answer, sent or not. */
export class TrafficCounter {
  private readonly inFlight = new Set<FastifyRequest>();
  private peakInFlight = 0;
  private received: Traffic['received'] = {};
  private answered: Traffic['answered'] = {};

  read(): Traffic {
    const { inFlight, peakInFlight, received, answered } = this;
    return { inFlight: inFlight.size, peakInFlight, received, answered };
  }

  reset(): void {
    this.inFlight.clear();
    this.peakInFlight = 0;
    this.received = {};
    this.answered = {};
  }

  applyTo(app: FastifyInstance): void {
    app.addHook('preValidation', async (request) => {
      const route = `${request.method} ${request.routeOptions.url}`;
      this.received[route] = (this.received[route] ?? 0) + 1;
      this.inFlight.add(request);
      this.peakInFlight = Math.max(this.peakInFlight, this.inFlight.size);
    });
    app.addHook('onSend', async (request, { statusCode }) => {
      if (!this.inFlight.delete(request)) return;
      this.answered[statusCode] = (this.answered[statusCode] ?? 0) + 1;
    });
  }
}
