/** Frameworks in which a file's place decides its address, and the other files that they load by name. */
import type { Packages } from './javascript/packages';
import { pathFrom } from './paths';

interface Framework {
  readonly dependency: RegExp;
  /** The first group is the route, as the file's path spells it. */
  readonly routes: readonly RegExp[];
  readonly loads: RegExp;
}

const FRAMEWORKS: readonly Framework[] = [
  {
    dependency: /^next$/,
    routes: [/^(?:src\/)?app\/(.*?)(?<![^/])(?:page|route)\.\w+$/, /^(?:src\/)?pages\/(.*)\.\w+$/],
    loads:
      /^(?:src\/)?(?:app\/(?:.*\/)?(?:layout|template|loading|(?:global-)?(?:error|not-found)|forbidden|unauthorized|default|sitemap|robots|manifest|(?:apple-)?icon\d*|\w+-image)|middleware|proxy|instrumentation[\w-]*|mdx-components|i18n\/request)\.\w+$/,
  },
  {
    dependency: /^astro$/,
    routes: [/^src\/pages\/(.*)\.\w+$/, /^src\/content\/docs\/(.*)\.\w+$/],
    loads: /^src\/(?:middleware|actions)\b/,
  },
  {
    dependency: /^@sveltejs\/kit$/,
    routes: [/^src\/routes\/(.*?)\+(?:page|server)[^/]*$/],
    loads: /^src\/(?:routes\/(?:.*\/)?\+|hooks\.|params\/|service-worker|instrumentation|lib\/index\.)/,
  },
  {
    dependency: /^nuxt3?$/,
    routes: [/^(?:app\/|src\/)?pages\/(.*)\.\w+$/, /^server\/(?:routes\/|(?=api\/))(.*?)(?:\.[a-z]+)?\.\w+$/],
    loads:
      /^(?:app\/|src\/)?(?:(?:components|composables|layouts|middleware|plugins|modules|server|shared|stores|utils)\/|(?:app|error|router\.options)\.)/,
  },
  {
    dependency: /^@(?:remix-run\/(?:react|dev)|react-router\/dev)$/,
    routes: [/^app\/routes\/(.*?)(?:\/route)?\.\w+$/],
    loads: /^app\/(?:root|routes|entry\.\w+)\.\w+$/,
  },
  { dependency: /^expo-router$/, routes: [/^(?:src\/)?app\/(.*)\.\w+$/], loads: /^(?:src\/)?app\// },
  { dependency: /^(?:gatsby|@docusaurus\/core)$/, routes: [], loads: /^(?:src\/(?:pages|theme)\/|gatsby-|sidebars)/ },
  {
    dependency: /^@(?:tanstack\/\w+-router|solidjs\/start|builder\.io\/qwik-city)$/,
    routes: [],
    loads: /^src\/routes\//,
  },
];

function frameworksAt(packages: Packages, file: string): { frameworks: Framework[]; inner: string } {
  const owner = packages.owning(file);
  const declared = [...(owner?.dependencies ?? [])];
  return {
    frameworks: FRAMEWORKS.filter(({ dependency }) => declared.some((name) => dependency.test(name))),
    inner: pathFrom(owner?.folder, file),
  };
}

export function isLoadedByFramework(packages: Packages, file: string): boolean {
  const { frameworks, inner } = frameworksAt(packages, file);
  return frameworks.some(({ routes, loads }) => [...routes, loads].some((form) => form.test(inner)));
}

/** The address that a file serves, with `:name` for one segment, `:name?` for an optional one and `*` for any. */
export function routeOf(packages: Packages, file: string): string | undefined {
  const { frameworks, inner } = frameworksAt(packages, file);
  const spelt = frameworks.flatMap(({ routes }) => routes.flatMap((form) => form.exec(inner)?.[1] ?? []))[0];
  if (spelt === undefined) return undefined;
  const isFlat = inner.startsWith('app/routes/');
  return spelt
    .split(isFlat ? /[./]/ : '/')
    .flatMap((segment) => (isFlat ? flatSegment(segment) : nestedSegment(segment)))
    .join('/');
}

function nestedSegment(segment: string): string[] {
  if (/^(?:index|\(.*\)|@.*)$/.test(segment)) return [];
  if (segment.includes('[...')) return ['*'];
  if (segment.startsWith('[[')) return [':name?'];
  return [segment.includes('[') ? ':name' : segment];
}

/** Remix spells `/shop/:id` as `shop.$id`, and starts with `_` what adds nothing to the address. */
function flatSegment(segment: string): string[] {
  if (segment.startsWith('_') || segment === 'index') return [];
  if (segment === '$') return ['*'];
  if (segment.startsWith('(')) return [':name?'];
  return [segment.startsWith('$') ? ':name' : segment.replace(/[_+]$/, '')];
}
