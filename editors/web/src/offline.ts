// The service worker. It keeps one whole version of the site, so that the page never meets a server of another version.

/** build.mjs fills these in. */
declare const SITE_FILES: string[];
declare const SITE_VERSION: string;

/** As much of a service worker as is used here. TypeScript cannot have both its types and the page's. */
interface Scope {
  registration: { scope: string };
  oninstall(event: Lasting): void;
  onactivate(event: Lasting): void;
  onfetch(event: { request: Request; respondWith(response: Promise<Response>): void }): void;
}

interface Lasting {
  waitUntil(work: Promise<unknown>): void;
}

const worker = globalThis as unknown as Scope;

/** One host may serve several playgrounds, which share its caches. */
const prefix = `metaphor ${worker.registration.scope} `;
const cacheName = prefix + SITE_VERSION;

async function install(): Promise<void> {
  const cache = await caches.open(cacheName);
  await cache.addAll(SITE_FILES.map((file) => new Request(file, { cache: "no-cache" })));
}

async function dropOldVersions(): Promise<void> {
  for (const name of await caches.keys()) {
    if (name.startsWith(prefix) && name !== cacheName) await caches.delete(name);
  }
}

async function answer(request: Request): Promise<Response> {
  return (await caches.match(request, { cacheName, ignoreSearch: true })) ?? fetch(request);
}

worker.oninstall = (event) => event.waitUntil(install());
worker.onactivate = (event) => event.waitUntil(dropOldVersions());
worker.onfetch = (event) => event.respondWith(answer(event.request));

export {};
