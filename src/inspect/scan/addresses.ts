/** The addresses that one file serves, calls and links to. */
import { stringValue, UNKNOWN, type Call } from './expressions';
import { markupOf } from './markup';
import type { Addresses, Place } from './module';
import { isMarkup } from './roles';
import type { Node, Syntax, Text } from './syntax';

const CALLS = /^(?:(?:window\.|\$)?fetch|use(?:Lazy)?Fetch|useSWR|axios(?:\.(?:get|post|put|patch|delete))?)$/;
const GOES_TO = /^(?:(?:router|history)\.(?:push|replace)|navigate(?:To)?|goto|(?:res\.|Astro\.)?redirect)$/;
const SERVES = /\.(?:get|post|put|patch|delete|all|use|route|mount|api_route|websocket|add_url_rule|basePath)$/;
const CLIENT = /(?:axios|http|client|api|request|ky|\$)\w*\.\w+$/i;

export function addressesIn(syntax: Syntax, calls: readonly Call[]): Addresses {
  const addressOf = ({ args }: Call): Place[] => place(args[0]);
  const labelled = (label: RegExp, ...types: string[]): Node[] =>
    syntax.all(...types).flatMap(({ children: [key, value] }) => (key && value && label.test(key.text) ? value : []));
  const isRoute = ({ node, callee, args }: Call): boolean =>
    SERVES.test(callee) &&
    (node.parent?.type === 'decorator' ||
      callee.endsWith('.route') ||
      (args.length > 1 && (!CLIENT.test(callee) || /function/.test(args.at(-1)?.type ?? ''))));
  const paths = labelled(/^path$/, 'pair', 'jsx_attribute');
  const pages = new Set([...new Set(paths.map(({ parent }) => parent?.parent))].filter(describesPage));
  return {
    served: [
      ...calls.filter(isRoute).flatMap(addressOf),
      ...labelled(/^(?:url_)?prefix$/, 'pair', 'keyword_argument').flatMap(place),
    ].map(({ value }) => value),
    pages: paths.flatMap((node) => (pages.has(node.parent?.parent) && stringValue(node)) || []),
    called: calls.filter(({ callee }) => CALLS.test(callee)).flatMap(addressOf),
    linked: [
      ...calls.filter(({ callee }) => GOES_TO.test(callee)).flatMap(addressOf),
      ...labelled(/^(?:href|to|action)$/, 'jsx_attribute').flatMap(place),
    ],
  };
}

export function addressesInMarkup(source: Text): Place[] {
  if (!isMarkup(source.file)) return [];
  return [...markupOf(source).matchAll(/(?<=\s)(?:href|to|action)=["'](\/(?!\/)[^"'\n]*)/g)].map((match) => ({
    value: (match[1] ?? '').replace(/[{<].*/, UNKNOWN),
    line: source.lineAt(match.index),
  }));
}

/** Of the element or object that has a `path`. */
function describesPage(owner: Node | undefined): boolean {
  if (!owner) return false;
  return (
    /^<\w*Route\b/.test(owner.text) ||
    owner.children.some(({ text }) => /^(?:element|[cC]omponent|children|lazy|redirect)\b/.test(text))
  );
}

function place(node: Node | undefined): Place[] {
  const value = stringValue(node);
  return node && value && /^\/(?!\/)/.test(value) ? [{ value, line: node.line }] : [];
}
