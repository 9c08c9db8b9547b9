/** A router or app that a request has entered. */
export interface Mount {
  /** The request's path up to and including this mount. */
  readonly baseUrl: string;
  /** What the mount path captured. With `mergeParams`, also what the outer ones did. */
  readonly params: Readonly<Record<string, unknown>> | undefined;
  readonly app: object;
  readonly outer: Mount | undefined;
}

interface Match {
  readonly params?: Readonly<Record<string, unknown>>;
  readonly path?: string;
}

/** An entry of a router. In older releases, it keeps its last match on itself. */
interface Layer extends Match {
  readonly route?: object;
  readonly handle: { readonly stack?: readonly Layer[] };
  match(path: string): Match | boolean;
}

/** Express 4 names it `_router`. */
type App = Partial<Record<'_router' | 'router', { readonly stack: readonly Layer[] }>>;

/** Bounds the work that a client can cause with a path that repeats itself. */
const MAX_PLACES = 8;

/** A stretch of the path that a parameter captured. */
interface Capture {
  readonly start: number;
  readonly end: number;
  readonly label: string;
}

/** The mount's own part of the path, with the name of each parameter in place of its value. */
export function templateOf(mount: Mount): string {
  const own = mount.baseUrl.slice(mount.outer?.baseUrl.length);
  if (Object.keys(mount.params ?? {}).length === 0) return own;
  const path = decode(own);
  return capturesIn(path, mount)
    .sort((a, b) => b.start - a.start)
    .reduce((text, { start, end, label }) => text.slice(0, start) + label + text.slice(end), path);
}

function capturesIn(path: string, { params = {}, app, outer }: Mount): Capture[] {
  const captures: Capture[] = [];
  for (const [name, captured] of Object.entries(params).reverse()) {
    const value = textOf(captured);
    const places = placesOf(value, path).filter((place) =>
      captures.every(({ start, end }) => place >= end || place + value.length <= start),
    );
    const mayBeInherited = outer?.params?.[name] === captured;
    const likeliest = mayBeInherited ? undefined : places[0];
    const start =
      places.length > 1 || mayBeInherited
        ? (places.find((place) => isParameter(app, path, place, name, value)) ?? likeliest)
        : likeliest;
    if (start === undefined) continue;
    captures.push({ start, end: start + value.length, label: labelOf(name, captured) });
  }
  return captures;
}

/** Where `value` stands in `path`, last first: as whole segments if it does, else anywhere. */
function placesOf(value: string, path: string): number[] {
  if (value === '') return [];
  const search = (text: string, within: string): number[] => {
    const places: number[] = [];
    let place = within.lastIndexOf(text);
    for (; place >= 0 && places.length < MAX_PLACES; place = within.lastIndexOf(text, place - 1)) {
      places.push(place);
      if (place === 0) break;
    }
    return places;
  };
  const segments = search(`/${value}/`, `${path}/`).map((slash) => slash + 1);
  return segments.length > 0 ? segments : search(value, path);
}

/** Asks Express: if the text at this place is doubled, does a mount capture it doubled? */
function isParameter(app: App, path: string, place: number, name: string, value: string): boolean {
  const probe = encodeURI(path.slice(0, place) + value + path.slice(place));
  const seen = new Set<readonly Layer[]>([(app._router ?? app.router)?.stack ?? []]);
  for (const stack of seen) {
    for (const layer of stack) {
      if (layer.route) continue;
      const result = layer.match(probe);
      const match = result === true ? layer : result || {};
      if (match.path === probe && textOf(match.params?.[name]) === value + value) return true;
      if (Array.isArray(layer.handle.stack)) seen.add(layer.handle.stack);
    }
  }
  return false;
}

/** A wildcard of Express 5 captures segments, and `app.param` may have made a number. */
function textOf(captured: unknown): string {
  if (Array.isArray(captured)) return captured.join('/');
  return typeof captured === 'string' || typeof captured === 'number' ? String(captured) : '';
}

function labelOf(name: string, captured: unknown): string {
  if (/^\d+$/.test(name)) return '*';
  return (Array.isArray(captured) ? '*' : ':') + name;
}

function decode(path: string): string {
  try {
    return path.includes('%') ? decodeURIComponent(path) : path;
  } catch {
    return path;
  }
}
