import type { FastifyInstance } from 'fastify';
import { randomInt } from 'node:crypto';
import { z } from 'zod';
import { type Challenge, codePattern, maxTries } from '../../contract/challenge';
import { ApiError, validate } from '../api-error';
import { RecentRecords, recordParams } from '../recent-records';

const sixDigits = 'A code has six digits.';
const trySchema = z.strictObject({
  code: z.string(sixDigits).regex(codePattern, sixDigits),
  /** How many tries the sender believes to be left. */
  triesLeft: z.int('triesLeft must be a whole number.').optional(),
});

export function codeRoutes(app: FastifyInstance): void {
  const challenges = new RecentRecords<Challenge>();

  function existing(params: unknown): Challenge {
    const challenge = challenges.find(validate(recordParams, params).id);
    if (!challenge) throw new ApiError(404, 'This code has expired. Ask for a new one.');
    return challenge;
  }

  app.get('/api/codes/:id', async ({ params }) => existing(params));

  app.put('/api/codes/:id', async ({ params }) =>
    challenges.save({
      id: validate(recordParams, params).id,
      demoCode: String(randomInt(1e6)).padStart(6, '0'),
      triesLeft: maxTries,
      isVerified: false,
      wrongCode: null,
    }),
  );

  app.post('/api/codes/:id/verify', async ({ params, body }) => {
    const challenge = existing(params);
    const { code, triesLeft = challenge.triesLeft } = validate(trySchema, body);
    // A try times out, the user sends it again, and then both arrive. The second spends nothing.
    if (triesLeft !== challenge.triesLeft) return challenge;
    if (challenge.isVerified || challenge.triesLeft === 0) {
      throw new ApiError(409, 'This code is used up. Ask for a new one.');
    }
    const isVerified = code === challenge.demoCode;
    return challenges.save({
      ...challenge,
      triesLeft: challenge.triesLeft - 1,
      isVerified,
      wrongCode: isVerified ? null : code,
    });
  });
}
