import { describe } from 'vitest';
import { itHoldsStabilityOnlyWhileAsking } from './inject-poll.fixture';

describe('injectPoll with zone.js', itHoldsStabilityOnlyWhileAsking);
