/* global self, importScripts */

// Angular's worker would relay every request. A relayed upload reports no progress, and a network
// error turns into a 504. So the API, and visits to the other pages, are left to the browser.
self.addEventListener('fetch', (event) => {
  const { pathname } = new URL(event.request.url);
  const isOtherPage = event.request.mode === 'navigate' && pathname !== '/offline';
  if (isOtherPage || pathname.startsWith('/api/')) event.stopImmediatePropagation();
});

importScripts('./ngsw-worker.js');
