import { XhrFactory } from '@angular/common';
import type { Provider } from '@angular/core';
import { createRequire } from 'node:module';

interface Page {
  readonly window: { readonly XMLHttpRequest: typeof XMLHttpRequest };
  reconfigure(settings: { url: string }): void;
}

/** Vitest's page. */
declare const jsdom: Page;

// jsdom ships no types.
const { JSDOM }: { JSDOM: new (html: string, settings: { url: string }) => Page } = createRequire(
  import.meta.url,
)('jsdom');

/** Moves the test's page to a server's origin, as an app is behind its proxy. */
export function pageAt(url: string): Provider {
  jsdom.reconfigure({ url });
  // A window's requests keep the origin that it began with.
  const { window } = new JSDOM('', { url });
  return { provide: XhrFactory, useValue: { build: () => new window.XMLHttpRequest() } };
}
