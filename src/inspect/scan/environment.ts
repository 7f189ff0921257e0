/** Environment variables that the code reads and the example file does not mention. */
import type { Codebase } from './codebase';
import { stringValue, type Call } from './expressions';
import type { Place } from './module';
import type { Observation } from './observation';
import { folderOf, foldersAbove, nameOf } from './paths';
import { roleOf } from './roles';
import type { Node, Syntax } from './syntax';

const ENVIRONMENT = /^(?:process\.env|import\.meta\.env|Bun\.env|(?:os\.)?environ)$/;
const GETTER = /^(?:(?:os\.)?(?:getenv|environ\.get)|Deno\.env\.get)$/;
const EXAMPLE_FILE = /^\.?env(?:\.\w+)?[._-](?:example|sample|template|dist|defaults)$|^\.?(?:example|sample)\.env$/i;
const SET_BY_OTHERS =
  /^(?:NODE_\w+|CI|PORT|HOST(?:NAME)?|HOME|PATH|PWD|USER\w*|SHELL|TERM|TZ|LANG|TE?MP(?:DIR)?|(?:LOCAL)?APPDATA|EDITOR|DEBUG|(?:NO|FORCE)_COLOR|MODE|DEV|PROD|SSR|SITE|BASE_URL|PUBLIC_URL|NEXT_(?:RUNTIME|PHASE)|VITEST|DJANGO_SETTINGS_MODULE|(?:NEXT_PUBLIC_)?VERCEL\w*|(?:GITHUB_(?:ACTIONS|SHA|REF)|XDG_|JEST_|PYTHON|NETLIFY)\w*)$/;

export function settingsIn(syntax: Syntax, calls: readonly Call[]): Place[] {
  const holds = (node: Node | undefined): boolean =>
    !!node && node.end - node.start < 20 && ENVIRONMENT.test(node.text);
  const names = [
    ...syntax
      .all('member_expression', 'subscript_expression', 'subscript')
      .filter((node) => holds(node.children[0]) && !(node.field === 'left' && node.parent?.type.includes('assignment')))
      .map((node) => node.children[1]),
    ...syntax
      .all('variable_declarator')
      .filter((node) => holds(node.get('value')))
      .flatMap((node) => node.get('name')?.parts.map((part) => part.children[0] ?? part)),
    ...calls.filter(({ callee }) => GETTER.test(callee)).map(({ args }) => args[0]),
    ...syntax
      .all('import_specifier')
      .filter((node) => node.parent?.parent?.parent?.get('source')?.text.includes('$env/static/'))
      .map((node) => node.get('name')),
  ];
  const places = names.flatMap((node) => {
    // In `env[KEY]` and `getenv(KEY)`, the name is whatever KEY holds.
    const isVariable = node?.type === 'identifier' && node.field !== 'name';
    const value = isVariable ? undefined : (stringValue(node) ?? node?.text);
    return node && value && /^[A-Z][A-Z\d_]+$/.test(value) ? { value, line: node.line } : [];
  });
  return places.sort((a, b) => a.line - b.line);
}

/** One observation for each variable. A project with no example file gets none. */
export function undocumentedSettings({ inventory, modules }: Codebase): Observation[] {
  const examples = [...inventory.files]
    .filter((file) => EXAMPLE_FILE.test(nameOf(file)))
    .map((file) => ({ file, words: new Set(inventory.text(file)?.match(/\w+/g)) }));
  const found = new Map<string, Observation>();
  for (const { file, settings, parsed } of modules.values()) {
    if (!parsed || settings.length === 0 || roleOf(file) !== 'source') continue;
    const above = foldersAbove(file).flatMap((folder) => examples.filter((one) => folderOf(one.file) === folder));
    const nearest = above[0]?.file;
    for (const { value, line } of nearest ? settings : []) {
      const key = `${nearest} ${value}`;
      if (found.has(key) || SET_BY_OTHERS.test(value) || above.some(({ words }) => words.has(value))) continue;
      const message = `The setting ${value} is read here, but is not in ${nearest}.`;
      found.set(key, { kind: 'undocumented-setting', file, line, subject: value, message });
    }
  }
  return [...found.values()];
}
