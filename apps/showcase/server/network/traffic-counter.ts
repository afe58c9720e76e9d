import type { FastifyInstance, FastifyRequest } from 'fastify';
import type { Traffic } from '../../contract/network';

/** Counts requests from their arrival until the server has an answer, sent or not. */
export class TrafficCounter {
  private readonly inFlight = new Set<FastifyRequest>();
  private peakInFlight = 0;
  private received: Traffic['received'] = {};

  read(): Traffic {
    const { inFlight, peakInFlight, received } = this;
    return { inFlight: inFlight.size, peakInFlight, received };
  }

  reset(): void {
    this.inFlight.clear();
    this.peakInFlight = 0;
    this.received = {};
  }

  applyTo(app: FastifyInstance): void {
    app.addHook('preValidation', async (request) => {
      const route = `${request.method} ${request.routeOptions.url}`;
      this.received[route] = (this.received[route] ?? 0) + 1;
      this.inFlight.add(request);
      this.peakInFlight = Math.max(this.peakInFlight, this.inFlight.size);
    });
    app.addHook('onSend', async (request) => {
      this.inFlight.delete(request);
    });
  }
}
