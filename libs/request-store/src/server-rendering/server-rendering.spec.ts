import { describe } from 'vitest';
import { itRendersOnTheServerAndHydrates } from './server-rendering.fixture';

describe('server rendering without zone.js', () => itRendersOnTheServerAndHydrates(false));
