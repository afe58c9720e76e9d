// A program: renders the app for each API URL it is given, all at once, and prints the pages as JSON.
import '@angular/compiler';
import { enableProdMode } from '@angular/core';
import { bootstrapApplication } from '@angular/platform-browser';
import { provideServerRendering, renderApplication } from '@angular/platform-server';
import { App, appProviders, ListsApp } from './app.fixture';

// Development mode logs to stdout.
enableProdMode();

const pages = await Promise.all(
  process.argv.slice(2).map((api) =>
    renderApplication(
      (context) =>
        bootstrapApplication(
          api.endsWith('/lists') ? ListsApp : App,
          { providers: [provideServerRendering(), ...appProviders(api)] },
          context,
        ),
      {
        document:
          '<html><head></head><body><test-app></test-app><test-lists></test-lists></body></html>',
      },
    ),
  ),
);
console.log(JSON.stringify({ pages, hasZone: 'Zone' in globalThis }));
