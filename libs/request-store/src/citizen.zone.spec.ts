import { NgZone } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { describe, expect, it } from 'vitest';
import { itRendersAndHoldsStability } from './citizen.fixture';

describe('with zone.js', () => {
  it('runs in a real zone', () => {
    expect(TestBed.inject(NgZone).run(NgZone.isInAngularZone)).toBe(true);
  });

  itRendersAndHoldsStability();
});
