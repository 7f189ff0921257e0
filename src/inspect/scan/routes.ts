/** Calls and links to addresses that nothing in the project serves. A host can add routes, so none is sure. */
import type { Codebase } from './codebase';
import { UNKNOWN } from './expressions';
import { routeOf } from './file-routes';
import type { Place } from './module';
import type { Observation } from './observation';
import { nameOf } from './paths';
import { roleOf } from './roles';

/** With any of these, an address can be served under another name or by another program. */
const REROUTES = /\b(?:rewrites|redirects|proxy|basePath|i18n|routeRules|locales)\b/;
/** Servers that spell their routes in ways that the scan does not read. */
const OTHER_ROUTERS = ['urlpatterns', 'NestFactory', 'createServer', 'RouteConfig'];
const MOST_SEGMENTS = 20;

export function missingRoutes({ inventory, packages, modules, configs, names }: Codebase): Observation[] {
  if ([...configs.values()].some((text) => REROUTES.test(text))) return [];
  const own = [...modules.values()].filter(({ file }) => roleOf(file) !== 'test');
  const inFiles = [...inventory.files].flatMap((file) => routeOf(packages, file) ?? []).map(segmentsOf);
  const served = own.flatMap(({ addresses }) => addresses.served);
  const pages = own.flatMap(({ addresses }) => addresses.pages);
  if (served.length === 0 && OTHER_ROUTERS.some((word) => names.has(word))) return [];

  // A route for everything shows "not found", or the same page whatever is asked.
  const inCode = [...new Set([...served, ...pages])].map(segmentsOf).filter(([first]) => first && !isRest(first));
  const statics = new Set([...inventory.files].filter((file) => file.endsWith('.html')).map(pageName));
  const exists = (wanted: readonly string[]): boolean =>
    inFiles.some((route) => remainders(route, wanted).includes(0)) ||
    statics.has(wanted.at(-1) ?? '') ||
    isMadeOf(inCode, wanted);

  return own.flatMap(({ file, parsed, addresses: { called, linked } }) => {
    const check = (places: readonly Place[], verb: string): Observation[] =>
      places.flatMap(({ value, line }) => {
        const wanted = segmentsOf(value.replace(/[?#].*/s, ''));
        const isPlain = wanted.length > 0 && wanted.length <= MOST_SEGMENTS && !wanted[0]?.includes(UNKNOWN);
        if (!isPlain || /\.\w+$/.test(wanted.at(-1) ?? '') || exists(wanted)) return [];
        const subject = `/${wanted.join('/').replaceAll(UNKNOWN, '…')}`;
        const message = `This ${verb} ${subject}, and no route in the project serves it.`;
        return { kind: 'missing-route', file, line, subject, message };
      });
    if (!parsed || roleOf(file) !== 'source') return [];
    return [
      ...(inFiles.length + served.length > 0 ? check(called, 'calls') : []),
      ...(inFiles.length + served.length + pages.length > 0 ? check(linked, 'leads to') : []),
    ];
  });
}

function segmentsOf(address: string): string[] {
  return address.split('/').filter(Boolean);
}

function pageName(file: string): string {
  return nameOf(file.replace(/(?:\/index)?\.html$/, ''));
}

function isRest(segment: string): boolean {
  return /\*|<path:|:path\}/.test(segment);
}

/** How many segments of `wanted` can be left over once `route` has matched its start. */
function remainders(route: readonly string[], wanted: readonly string[]): number[] {
  let left = [wanted.length];
  for (const segment of route) {
    if (left.length === 0) break;
    if (isRest(segment)) return [0];
    const fitting = left.filter((length) => length > 0 && fits(segment, wanted.at(-length) ?? ''));
    // What is worked out at the end of an address may hold further segments.
    if (fitting.includes(1) && wanted.at(-1)?.endsWith(UNKNOWN)) return [0];
    left = [...new Set([...fitting.map((length) => length - 1), ...(segment.endsWith('?') ? left : [])])];
  }
  return left;
}

function fits(segment: string, asked: string): boolean {
  const [known = '', ...unknown] = asked.split(UNKNOWN);
  return /[:<{\0]/.test(segment) || (unknown.length > 0 ? segment.startsWith(known) : segment === asked);
}

/** Routes in code are mounted inside each other, so an address exists if some of them, end to end, spell it. */
function isMadeOf(routes: readonly (readonly string[])[], wanted: readonly string[]): boolean {
  const left = new Set([wanted.length]);
  for (const length of left) {
    if (length === 0) return true;
    for (const route of routes) {
      // A router's own `/:id` says nothing about an address until its prefix has matched.
      if (length === wanted.length && /^[:<{]/.test(route[0] ?? '') && route.length < length) continue;
      for (const rest of remainders(route, wanted.slice(-length))) left.add(rest);
    }
  }
  return false;
}
