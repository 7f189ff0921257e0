import fs from 'node:fs';
import path from 'node:path';
import Ajv from 'ajv';
import fc from 'fast-check';
import oniguruma from 'vscode-oniguruma';
import textmate from 'vscode-textmate';
import { beforeAll, describe, expect, test } from 'vitest';
import { CHECKOUT } from '../../scripts/checkout';
import { ensureCodeServer } from '../../scripts/code-server';
import { readFrontMatter } from '../../src/plan/front-matter';
import { pinsIn, possibleNeeds } from '../../src/plan/needs/pins';
import { parseConfig } from '../support/config';
import { planFiles, projectOf } from '../support/plans';

const read = (file: string) => fs.readFileSync(path.resolve(CHECKOUT, file), 'utf8');

describe("the grammar, injected into VS Code's own for Markdown", () => {
  let grammar: textmate.IGrammar;
  beforeAll(async () => {
    const [ours] = JSON.parse(read('package.json')).contributes.grammars;
    const server = path.join(ensureCodeServer().args[0], '../../..');
    const files: Record<string, string> = {
      [ours.scopeName]: ours.path,
      'text.html.markdown': `${server}/lib/vscode/extensions/markdown-basics/syntaxes/markdown.tmLanguage.json`,
    };
    await oniguruma.loadWASM(fs.readFileSync(path.join(CHECKOUT, 'node_modules/vscode-oniguruma/release/onig.wasm')));
    const registry = new textmate.Registry({
      onigLib: Promise.resolve(oniguruma),
      loadGrammar: async (scope) => (files[scope] ? JSON.parse(read(files[scope])) : null),
      getInjections: (scope) => (ours.injectTo.includes(scope) ? [ours.scopeName] : []),
    });
    grammar = (await registry.loadGrammar('text.html.markdown'))!;
  });

  const marked = (text: string) => {
    let state = textmate.INITIAL;
    return text.split('\n').flatMap((line) => {
      const { tokens, ruleStack } = grammar.tokenizeLine(line, state);
      state = ruleStack;
      return tokens
        .filter(({ scopes }) => scopes.at(-1)?.endsWith('.director'))
        .map(
          ({ startIndex, endIndex, scopes }) =>
            `${line.slice(startIndex, endIndex)} ${scopes.at(-1)?.split('.').at(-2)}`,
        );
    });
  };

  test.each([
    ['- [UNCLEAR] Which colour?', ['[UNCLEAR] unclear']],
    ['Fonts [UNCLEAR: serif?] later', ['[UNCLEAR: serif?] unclear']],
    ['**Estimate:** Medium, since it is large', ['Medium size']],
    ['### Locked\n\n### Flexible\n\n### Deferred', ['Locked locked', 'Flexible flexible', 'Deferred deferred']],
    [
      '- **[2026-03-04 18:30]** -- An idea\n- **2026-03-04** -- Another',
      ['[2026-03-04 18:30] stamp', '2026-03-04 stamp'],
    ],
    ['A small thing, Locked on 2026-03-04.\n\n### Locked doors', []],
    ['`[UNCLEAR]`\n\n```\n[UNCLEAR]\n### Locked\n```\n\n<!-- [UNCLEAR] -->', []],
  ])('%j', (text, expected) => {
    expect(marked(text)).toEqual(expected);
  });
});

describe('the schema of config.json', () => {
  const schema = JSON.parse(read('syntaxes/config.schema.json'));
  const isValid = new Ajv({ strict: false }).compile(schema);

  test('accepts just what Director does', () => {
    const edges = fc.constantFrom(
      0,
      1,
      -1,
      0.5,
      1.5,
      86_400,
      86_401,
      2 ** 53,
      'en',
      true,
      null,
      [],
      ['npm test'],
      [1],
      {},
    );
    const settings = fc.dictionary(fc.constantFrom(...Object.keys(schema.properties), 'unknown'), edges, {
      maxKeys: 2,
    });
    const agrees = (config: unknown) => isValid(config) === !parseConfig(JSON.stringify(config)).flaw;
    fc.assert(fc.property(fc.oneof(settings, fc.jsonValue()), agrees), { seed: 7, numRuns: 3000 });
  });

  test('states the real defaults', () => {
    const defaults = Object.entries<{ default?: unknown }>(schema.properties).map(([key, one]) => [key, one.default]);
    expect(parseConfig(JSON.stringify(Object.fromEntries(defaults)))).toEqual(parseConfig(''));
  });
});

describe('the entries of needs', () => {
  test.each([
    'needs:\n  - a/b # why\n  - "c/d e"\n\nlabels: [f]',
    "priority: 1\nneeds: [a/b, 'c/d']",
    'needs: a/b',
    'needs: [\n  a,\n  b\n]',
    'labels:\n  - a',
  ])('are found where YAML reads them: %j', (yaml) => {
    const lines = `---\n${yaml}\n---\n\n- needs: prose`.split('\n');
    const found = pinsIn(lines).map(({ at, start, end }) => lines[at].slice(start, end));
    expect(found.filter(Boolean)).toEqual(readFrontMatter(lines).settings.needs ?? []);
  });

  test('include one that is yet to be typed', () => {
    expect(pinsIn(['---', 'needs:', '  - ', '---'])).toEqual([{ text: '', at: 2, start: 4, end: 4 }]);
    expect(pinsIn(['---', 'needs: [a, ]', '---'])[1]).toEqual({ text: '', at: 1, start: 11, end: 11 });
  });

  test('can be anything that makes no cycle, the nearest first', () => {
    const tasks = ['B', 'C', { title: 'D', needs: 'The previous task.' }, 'E'];
    const { plan } = projectOf(planFiles([{ tasks: ['A'] }, { tasks }], [{ needs: 'Goal 1.', tasks: ['F'] }]));
    expect(possibleNeeds(plan, plan.tasks[2]).map(({ id }) => id)).toEqual(['1.2.1', '1.1', '1.1.1', '1.2.4']);
  });
});
