/** Each kind of finding with planted faults, and with healthy code that looks like them. */
import { describe, expect, test } from 'vitest';
import { KINDS, type Kind } from '../../src/inspect/scan/finding';
import { found, KEY, manifest, type Files } from '../support/scanning';

interface Cases {
  /** The files, and where the findings are. A `!` needs attention. */
  planted: Record<string, [Files, ...string[]]>;
  healthy: Record<string, Files>;
}

const ts = (code: string) => ({ 'index.ts': code });
const tsx = (code: string) => ({ 'index.tsx': code });
const py = (code: string) => ({ 'main.py': code });
const ONE = 'export const one = 1;\n';
const VIEW = 'export default function View() { return <p />; }\n';
const next = (page: string) => ({
  'package.json': manifest('next'),
  'app/page.tsx': `export default function Home() { ${page} }`,
  'app/(shop)/items/[id]/page.tsx': VIEW,
  'app/api/cart/route.ts': ONE,
  'app/layout.tsx': VIEW,
});
const express = (client: string) => ({
  'server.js': "app.use('/api/users', users);\nusers.get('/:id', show);\napp.get('*', notFound);",
  'public/client.js': client,
});

const CASES: Partial<Record<Kind, Cases>> = {
  marker: {
    planted: {
      TypeScript: [ts('run();\n/*\n * FIXME: wrong on Sundays\n */'), 'index.ts:3'],
      Python: [py('run()  # TODO handle errors'), 'main.py:1'],
      'another language': [{ 'main.go': 'package main\n// TODO: close it' }, 'main.go:2'],
      markup: [{ 'index.html': '<p>Hi</p>\n<!-- TODO: footer -->' }, 'index.html:2'],
    },
    healthy: {
      'inside a string': {
        ...ts('say("// TODO: x", `\n// FIXME`);'),
        ...py('say("# TODO: x")'),
        'a.go': 's := "// TODO: x"',
      },
      'a to-do app': ts('// Todo items are sorted here\n// TODO list storage\nrun();'),
      'a document': { 'NOTES.md': '# TODO: buy milk' },
    },
  },
  'not-implemented': {
    planted: {
      function: [ts("export function pay() { throw new Error('Not implemented'); }"), '!index.ts:1'],
      'route handler': [ts("app.post('/pay', () => { throw new Error('TODO'); });"), '!index.ts:1'],
      Python: [py('def pay():\n    """Pays."""\n    raise NotImplementedError\n'), '!main.py:1'],
      'method in use': [
        ts("class Cart {\n total() { throw new Error('not implemented yet'); } }\nnew Cart();"),
        '!index.ts:2',
      ],
      'method of a class that may be a base': [
        py('class Cart:\n    def total(self):\n        raise NotImplementedError\n'),
        'main.py:2',
      ],
      'Svelte script': [
        {
          'main.svelte':
            '<p>a</p>\n<script lang="ts">\nfunction pay(): void { throw new Error(\'Not implemented\'); }\n</script>',
        },
        '!main.svelte:3',
      ],
    },
    healthy: {
      'abstract method': py(
        'class Shape(ABC):\n    @abstractmethod\n    def area(self):\n        raise NotImplementedError\n',
      ),
      'method left to subclasses': ts(
        "class Shape { area() { throw new Error('Not implemented'); } }\nclass Dot extends Shape {}",
      ),
      'one unsupported case': ts(
        "export function pay(a) { if (a) throw new Error('Not implemented'); return send(); }",
      ),
      'another error': ts("export function missing() { throw new Error('Todo not found'); }"),
      'in a test': { 'a.test.ts': "function pay() { throw new Error('Not implemented'); }" },
    },
  },
  'empty-function': {
    planted: {
      bare: [ts('export const save = () => {};'), 'index.ts:1'],
      Python: [py('def save(order):\n    pass\n'), 'main.py:1'],
      'owning up': [py('def save(order):\n    # TODO: implement\n    pass\n'), '!main.py:1'],
    },
    healthy: {
      'no-op callback': tsx(
        'const noop = () => {};\nlet stop = () => {};\nrun(() => {}, { done() {} }, <a onClick={() => {}} />);',
      ),
      'no-op by another name': ts('function quiet() {}\nrun({ log: quiet });'),
      explained: ts('export function flush() {\n// Nothing is buffered.\n}'),
      'type stub': { 'a.pyi': 'def save(order: int) -> None: ...\n', 'a.d.ts': 'export function save(): void;' },
      'protocol and overload': py('class Store(Protocol):\n    def save(self): ...\n@overload\ndef get(a: int): ...\n'),
      'constructor and override': ts('class A extends B { constructor(private a: number) {} validate() {} }'),
    },
  },
  'constant-result': {
    planted: {
      validation: [ts('export function validateEmail(email) { return true; }'), 'index.ts:1'],
      'made-up data': [ts("export const fetchUsers = async () => [{ name: 'Ann' }];"), 'index.ts:1'],
      'owning up': [py('def total(cart):\n    # TODO: use the real prices\n    return 42\n'), '!main.py:1'],
    },
    healthy: {
      'real work': ts(
        "export const validateEmail = (email) => email.includes('@');\nexport const fetchAll = () => [get()];",
      ),
      'a constant by nature': ts(
        "export function defaultPort() { return 80; }\nexport function load() { return { title: 'Hi' }; }",
      ),
    },
  },
  'placeholder-text': {
    planted: {
      JSX: [tsx('show(<p>\n  Lorem ipsum dolor sit amet</p>);'), '!index.tsx:2'],
      Vue: [{ 'App.vue': '<template>\n<h1>Coming soon</h1></template>' }, 'App.vue:2'],
    },
    healthy: {
      "an input's hint": tsx('show(<input placeholder="Your text here" />, <p>Tickets are coming soon to you</p>);'),
      'quoted code': { 'index.html': '<pre><b>Lorem ipsum dolor</b></pre>' },
    },
  },
  'debug-leftover': {
    planted: {
      'an ending in capitals': [{ 'MAIN.PY': 'breakpoint()' }, '!MAIN.PY:1'],
      debugger: [ts('run();\ndebugger;'), '!index.ts:2'],
      Python: [py('def pay():\n    breakpoint()\n    send()\n'), '!main.py:2'],
      'behind a condition': [ts('if (paused) debugger;'), 'index.ts:1'],
      print: [ts("console.log('HERE', 1);\nconsole.log('got here');"), 'index.ts:2'],
    },
    healthy: {
      output: ts("console.log('Here are your results');\nbreakpoint('md');\nsay('debugger');"),
      excused: ts('// eslint-disable-next-line no-debugger\ndebugger;'),
    },
  },
  'unused-file': {
    planted: {
      TypeScript: [{ ...ts('run();'), 'src/tax.ts': ONE }, 'src/tax.ts:1'],
      'used only by its test': [
        { 'src/tax.ts': ONE, 'src/tax.test.ts': "import { one } from './tax';" },
        'src/tax.ts:1',
      ],
      Python: [{ ...py('run()'), 'tax.py': 'def rate():\n    return base()\n' }, 'tax.py:1'],
    },
    healthy: {
      'dynamic import': { ...ts("import('./lazy');\nimport(`./lang/${code}.js`);"), 'lazy.ts': ONE, 'lang/fr.ts': ONE },
      'glob and worker': {
        ...ts("import.meta.glob('./posts/*.ts');\nnew Worker(new URL('./job.ts', base));"),
        'posts/a.ts': ONE,
        'job.ts': ONE,
      },
      'entry points': {
        'package.json': '{"exports":{"./*":"./dist/api/*.js"},"scripts":{"seed":"tsx src/fill.ts"}}',
        'src/api/a.ts': ONE,
        'src/fill.ts': ONE,
        'vite.config.ts': ONE,
      },
      'path alias': {
        'tsconfig.json': '{"extends":"./base.json"} // a',
        'base.json': '{"compilerOptions":{"paths":{"money/*":["./parts/*"]}}}',
        ...ts("import { one } from 'money/tax';"),
        'parts/tax.ts': ONE,
      },
      workspace: {
        'ui/package.json': '{"name":"@a/ui"}',
        'ui/src/tax.ts': ONE,
        ...ts("import { one } from '@a/ui/tax';"),
      },
      Next: next('return null;'),
      Astro: {
        'package.json': manifest('astro'),
        'src/pages/a.astro': "---\nimport Card from '../Card.astro';\n---\n<Card />",
        'src/Card.astro': '<p />',
      },
      SvelteKit: {
        'package.json': manifest('@sveltejs/kit'),
        'src/routes/a/+page.svelte': "<script>import { one } from '$lib/tax';</script>",
        'src/lib/tax.ts': ONE,
        'src/hooks.server.ts': ONE,
      },
      Nuxt: {
        'package.json': manifest('nuxt'),
        'components/Card.vue': '<template><p /></template>',
        'server/api/a.get.ts': ONE,
      },
      Remix: { 'package.json': manifest('@remix-run/react'), 'app/root.tsx': VIEW, 'app/routes/a.$id.tsx': VIEW },
      'Python named in a string': {
        'settings.py': "MIDDLEWARE = ['shop.timing.Timer']",
        'shop/timing.py': 'class Timer:\n    a = 1\n',
      },
    },
  },
  'unused-component': {
    planted: {
      file: [{ 'src/Card.vue': '<template>\n<p /></template>' }, 'src/Card.vue:1'],
      export: [
        {
          ...tsx("import { A } from './parts';"),
          'parts.tsx': 'export const A = 1;\nexport const Card = () => <p />;',
        },
        'parts.tsx:2',
      ],
    },
    healthy: { 'shown from MDX': { 'post.mdx': "import Card from './Card';", 'Card.tsx': VIEW } },
  },
  'unused-export': {
    planted: {
      'behind a barrel': [
        {
          ...ts("import { one } from './all';"),
          'all.ts': "export * from './tax';",
          'tax.ts': `${ONE}export const two = 2;`,
        },
        'tax.ts:2',
      ],
      Python: [{ ...py('from tax import rate'), 'tax.py': 'rate = 1\ndef refund():\n    return rate\n' }, 'tax.py:2'],
    },
    healthy: {
      'public through the entry': { ...ts("export * from './tax';"), 'tax.ts': ONE },
      namespace: { ...ts("import * as tax from './tax';"), 'tax.ts': ONE },
      'registered by a decorator': {
        ...py('import views'),
        'views.py': '@app.get("/")\ndef home():\n    return page()\n',
      },
    },
  },
  'unresolved-import': {
    planted: {
      relative: [
        ts("import './gone';\nconst a = require('../app/../gone');\nrequire('./lost');"),
        '!index.ts:1',
        '!index.ts:3',
      ],
      alias: [
        { 'tsconfig.json': '{"compilerOptions":{"paths":{"@/*":["./*"]}}}', ...ts("import a from '@/gone';") },
        '!index.ts:1',
      ],
      'only when it runs': [ts("const load = () => import('./gone');"), 'index.ts:1'],
      Python: [
        { 'shop/__init__.py': 'from .gone import a', ...py('import shop.lost') },
        '!main.py:1',
        '!shop/__init__.py:1',
      ],
    },
    healthy: {
      'other spellings': {
        ...ts("import './a.js';\nimport './b';\nimport './c.css?inline';\nimport './d';"),
        'a.ts': 'run();',
        'b/index.ts': 'run();',
        'c.css': '',
        'd.ios.ts': 'run();',
      },
      'built or ignored': {
        '.gitignore': 'local.ts',
        ...ts("import './local';\nimport './dist/a';\nimport './$types';\nimport 'virtual:pwa';"),
      },
      optional: {
        ...ts("try { require('./extra'); } catch {}"),
        ...py('try:\n    from . import extra\nexcept ImportError:\n    extra = None\n'),
      },
      'compiled Python': { 'shop/__init__.py': 'from .fast import a', 'shop/fast.pyx': '' },
    },
  },
  'missing-export': {
    planted: {
      named: [{ ...ts("import { one, two } from './tax';"), 'tax.ts': ONE }, '!index.ts:1'],
      default: [{ ...ts("import tax, { one } from './tax';"), 'tax.ts': ONE }, '!index.ts:1'],
      'a type': [{ ...ts("import { one, type Rate } from './tax';"), 'tax.ts': ONE }, 'index.ts:1'],
      Python: [{ ...py('from tax import rate, refund'), 'tax.py': 'rate = 1' }, '!main.py:1'],
    },
    healthy: {
      'passed on': {
        ...ts("import { one, View, z } from './all';"),
        'all.ts': "export * from './tax';\nexport * from 'zod';\nexport { default as View } from './view';",
        'tax.ts': ONE,
        'view.tsx': VIEW,
      },
      'default by another spelling': {
        ...ts("import a, { b } from './tax';"),
        'tax.ts': 'const a = 1;\nexport { a as default };\nexport const { x: b } = c;',
      },
      CommonJS: { ...ts("import a, { b } from './tax';"), 'tax.js': 'module.exports = make();' },
      'made as Python runs': {
        ...py('from tax import rate\nfrom shop import cart'),
        'tax.py': 'def __getattr__(name):\n    return find(name)\n',
        'shop/__init__.py': '',
        'shop/cart.py': 'a = 1',
      },
    },
  },
  'undeclared-package': {
    planted: {
      'not installed either': [
        { 'package.json': manifest('react'), 'package-lock.json': '{}', ...ts("import a from 'dayjs';") },
        '!index.ts:1',
      ],
      'installed with another': [
        { 'package.json': manifest('react'), 'node_modules/dayjs/a.js': '', ...ts("import a from 'dayjs';") },
        'index.ts:1',
      ],
      'an unreadable list': [{ 'package.json': '', ...ts("import a from 'dayjs';") }, 'index.ts:1'],
      'nothing installed yet': [{ 'package.json': manifest('react'), ...ts("import a from 'dayjs';") }, 'index.ts:1'],
      Python: [{ 'requirements.txt': 'flask', ...py('import os\nimport requests') }, 'main.py:2'],
    },
    healthy: {
      'optional dependency': {
        'package.json': '{"optionalDependencies":{"fsevents":"1"}}',
        ...ts("import 'fsevents';\ntry { require('chalk'); } catch {}\nimport('sharp').catch(skip);"),
      },
      'built in, provided or only types': {
        'package.json': manifest('@types/estree'),
        ...ts("import 'fs/promises';\nimport 'vscode';\nimport type { A } from 'estree';"),
      },
      'Python under another name': {
        'requirements.txt': 'PyYAML\nPillow\npython-dotenv',
        ...py('import yaml, PIL, dotenv'),
      },
    },
  },
  'undocumented-setting': {
    planted: {
      JavaScript: [
        {
          '.env.example': 'A_KEY=',
          ...ts(
            'use(process.env.A_KEY);\nconst { B_KEY } = process.env;\nuse(import.meta.env.VITE_C, process.env.B_KEY);',
          ),
        },
        'index.ts:2',
        'index.ts:3',
      ],
      Python: [
        { '.env.sample': '', ...py('use(os.environ["A_KEY"])\nuse(os.getenv("B_KEY"))') },
        'main.py:1',
        'main.py:2',
      ],
    },
    healthy: {
      'optional, standard or computed': {
        '.env.example': '# A_KEY=',
        ...ts('use(process.env.A_KEY, process.env.NODE_ENV, process.env[NAME]);'),
      },
      'no example file': ts('use(process.env.A_KEY);'),
    },
  },
  'missing-route': {
    planted: {
      Next: [next('fetch(\'/api/basket\');\nreturn <a href="/about" />;'), 'app/page.tsx:1', 'app/page.tsx:2'],
      Express: [express("fetch('/api/orders/1');"), 'public/client.js:1'],
      Flask: [
        {
          ...py('@app.route("/cart")\ndef cart():\n    return page()\n'),
          'templates/a.html': '<a href="/cart">a</a>\n<a href="/help">b</a>',
        },
        'templates/a.html:2',
      ],
      'React Router': [tsx('show(<Route path="/cart" />, <Link to="/cart" />,\n<Link to="/help" />);'), 'index.tsx:2'],
    },
    healthy: {
      Next: next(
        'fetch(`/api/cart?a=${a}`); return <><a href={`/items/${id}`} /><a href="/#top" /><a href="/a.pdf" /><a href="//b.c/d" /></>;',
      ),
      'mounted router': express("fetch('/api/users/' + id);"),
      Remix: {
        'package.json': manifest('@remix-run/react'),
        'app/routes/_shop.items.$id.tsx': 'export default <a href="/items/1" />;',
      },
      rewritten: { ...next("fetch('/api/basket');"), 'next.config.js': 'export default { rewrites };' },
      'served elsewhere': ts("fetch('/api/orders');"),
    },
  },
  secret: {
    planted: {
      'in any language': [{ 'main.go': `\nkey := "${KEY}"` }, '!main.go:2'],
      'private key': [{ 'id.pem': `-----BEGIN PRIVATE ${'KEY'}-----\n${'MIIq7'.repeat(12)}\n` }, '!id.pem:1'],
      'settings that are not ignored': [{ '.env': 'PORT=1\nAPI_TOKEN=hunter2' }, '.env:2'],
      'in a test': [{ 'a.test.ts': `use('${KEY}');` }, 'a.test.ts:1'],
      'likely made up': [ts(`use('AKIA${'IOSFODNN7EXAMPLE'}');`), 'index.ts:1'],
    },
    healthy: {
      ignored: { '.gitignore': '.env', '.env': `A=${KEY}` },
      'placeholder or marked': {
        '.env.example': `A=sk-ant-api03-${'x'.repeat(30)}`,
        ...ts(`use('${KEY}'); // not-a-secret`),
      },
    },
  },
  'merge-conflict': {
    planted: { code: [ts('a();\n<<<<<<< ours\nb();\n=======\nc();\n>>>>>>> theirs\n'), '!index.ts:2'] },
    healthy: { explained: { 'GUIDE.md': '<<<<<<< ours\n=======\n>>>>>>> theirs\n' } },
  },
  'unparsed-file': {
    planted: {
      'once, and nothing else is blamed': [
        {
          ...ts("import { a } from './bad';"),
          'bad.ts': "import { one } from './tax';\nconst = ;\n// TODO: x\nfunction ( {",
          'tax.ts': ONE,
        },
        'bad.ts:2',
      ],
      Python: [py('a = 1\ndef broken(:\n'), 'main.py:2'],
    },
    healthy: {
      'syntax that the grammar lacks': ts(
        "export type * from 'a';\ninterface A<in out T> { abstract?: import('a').B<T>[] }",
      ),
      'JSX in a .js file, and JSON in a script': {
        'index.js': 'show(<a href="?a=1&b=2">A & B</a>);',
        'App.vue': '<script type="application/ld+json">{"a": 1, "b": 2}</script>',
      },
    },
  },
};

describe.each(Object.entries(CASES))('%s', (kind, { planted, healthy }) => {
  test.each(Object.entries(planted))('is found: %s', async (_, [files, ...places]) => {
    const expected = places.map((place) => place.replace(/^!?/, `$&${kind} `));
    const findings = await found(files);
    // A stub that owns up does so in a marker.
    expect(
      findings.filter((one) => kind === 'marker' || kind === 'unparsed-file' || !one.startsWith('marker')),
    ).toEqual(expected);
  });

  test.each(Object.entries(healthy))('is not raised by: %s', async (_, files) => {
    expect(await found(files)).toEqual([]);
  });
});

test('every kind of the scan has its cases', () => {
  const kinds = Object.entries(KINDS).flatMap(([kind, [group]]) => (group === 'tidiness' ? [] : kind));
  expect(Object.keys(CASES)).toEqual(kinds);
});
