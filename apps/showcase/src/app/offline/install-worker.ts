/**
 * Resolves once this page can load without a network. An app that works offline as a whole would
 * use `provideServiceWorker`, which registers at startup; here only one page asks for the worker.
 */
export async function installWorker(): Promise<true> {
  const { serviceWorker } = navigator;
  if (!serviceWorker.controller) {
    const claimed = new Promise((resolve) => {
      serviceWorker.addEventListener('controllerchange', resolve, { once: true });
    });
    const { active } = await serviceWorker.register('offline-worker.js');
    // After a hard reload the worker is there already, and claims nothing.
    if (active?.state === 'activated') return true;
    await claimed;
  }
  // On localhost, Angular's worker answers only after it has cached the whole app.
  await fetch('index.html');
  return true;
}
