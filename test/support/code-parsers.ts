/** Each kind of file that the scan reads, and the other readers of a project's code. */
import { CheckOutput } from '../../src/inspect/check-output';
import { reportOn } from '../../src/inspect/scan/analyse';
import { Grammars } from '../../src/inspect/scan/grammars';
import { Inventory } from '../../src/inspect/scan/inventory';
import { secretOn, secretsIn, withoutSecrets } from '../../src/inspect/secrets';
import { hasNothingToInstall, suggestChecks, suggestSetup } from '../../src/inspect/suggest-checks';
import { addedLines } from '../../src/inspect/unfit-to-save';
import { Folder } from './folder';
import type { Parser } from './parsers';
import { projectOf } from './plans';
import { GRAMMAR_FOLDER, KEY } from './scanning';

const SCRIPT = `import oak, { type Elm } from '@/trees';
export * from './trees.js';
// TODO: prune
const { KEY } = process.env;
app.get('/trees/:id', async (a, b) => fetch(\`/trees/\${a}\`) && require('left') || import('./x' + b));
export class Ash { save() { throw new Error('Not implemented'); debugger; } }
export const Page = () => <a href="/trees/1">Lorem ipsum</a>;
`;

const FILES = {
  'src/page.tsx': SCRIPT,
  'src/view.vue': `<template><a href="/a">TBD</a><!-- TODO --></template>\n<script lang="ts">\nimport './a';\n</script>\n`,
  'src/home.astro': `---\nimport './a';\n---\n<pre>a</pre><style>a {}</style>\n`,
  'app/grow.py': `from . import oak\nimport os, left\n\n@app.route("/a")\ndef fetch(a):\n    """Doc"""\n    # TODO\n    return os.getenv("KEY") or a\n`,
  'run.sh': `# TODO: quote\npython -m app.grow "app.grow:fetch" 'src/trees.ts' /* a */\n`,
  '.env': 'export API_KEY="oak"\n',
  '.gitignore': '/dist/\n*.log\n!src/**/[a-z].ts\n',
  'package.json': '{ "name": "a", "exports": { "./*": ["./dist/*.js"] }, "dependencies": { "next": "1" } }\n',
  'tsconfig.json':
    '{ "extends": "./tsconfig", "compilerOptions": { "baseUrl": ".", "paths": { "@/*": ["src/*"] } } }\n',
};
const BESIDE = {
  'package.json': '{ "name": "a" }',
  'requirements.txt': 'flask\n',
  '.env.example': 'A=\n',
  'src/trees.ts': "import '@/page';\nimport 'a/oak';\nexport default fetch('/trees/1');\n",
};

/** Some damage keeps tree-sitter itself busy until its limit, which would look like a hang of ours. */
const PARSE_LIMIT_MS = 700;
const grammars = await Grammars.for([...Object.keys(FILES), ...Object.keys(BESIDE)], GRAMMAR_FOLDER, PARSE_LIMIT_MS);
const isCode = (file: string) => /\.(?:tsx|py)$/.test(file);

function scanned(file: string, example: string): Parser {
  let folder: Folder | undefined;
  const read = (text: string) => {
    if (!folder?.has('')) folder = Folder.scratch().write(BESIDE);
    // Without short lines after it, a long one would be passed over as minified.
    const { root } = folder.write({ [file]: text + '\n'.repeat(text.length / 200) });
    const jobs = isCode(file) ? (['scan', 'tidiness'] as const) : (['scan'] as const);
    return jobs.map((job) => reportOn(new Inventory(root), grammars, { job }));
  };
  return { example, read, isSlow: true };
}

export const CODE_PARSERS: Record<string, Parser> = {
  ...Object.fromEntries(Object.entries(FILES).map(([file, example]) => [`${file}, in a scan`, scanned(file, example)])),
  secrets: {
    example: `key = "${KEY}" # postgres://sam:${'qW7'.repeat(4)}@db.invalid\n-----BEGIN PRIVATE ${'KEY'}-----\n${'qW7'.repeat(20)}\n`,
    read: (text) => [secretsIn(text, 'a.md'), secretOn(text, 'a.ts'), withoutSecrets(text)],
  },
  'the changes of a save': {
    example: 'diff --git a.ts a.ts\n--- a.ts\n+++ a.ts\n@@ -1 +1,2 @@\n-old\n+new\n+++ more\n',
    read: (text) => [...addedLines(text)],
  },
  "a check's output": {
    example: '\x1b[31mFAIL\x1b[0m \x1b]8;;a.ts\x07oak\r\n',
    read: (text) => {
      const output = new CheckOutput();
      output.add(text);
      return output.text();
    },
  },
  'package.json, for checks and setup': {
    example: '{ "scripts": { "test": "npm ci --watch" }, "dependencies": { "a": "1" } }\n',
    read: (text) => {
      const project = projectOf({ 'package.json': text });
      return [suggestChecks(project), suggestSetup(project), hasNothingToInstall(text, GRAMMAR_FOLDER)];
    },
  },
};
