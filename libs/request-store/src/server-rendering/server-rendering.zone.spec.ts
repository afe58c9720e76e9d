import { describe } from 'vitest';
import { itRendersOnTheServerAndHydrates } from './server-rendering.fixture';

describe('server rendering with zone.js', () => itRendersOnTheServerAndHydrates(true));
