import fc from 'fast-check';
import MarkdownIt from 'markdown-it';
import { describe, expect, test } from 'vitest';
import { withCommands } from '../../src/plan/config';
import { findTask } from '../../src/plan/find';
import { parseFlatYaml } from '../../src/plan/flat-yaml';
import { routeOf } from '../../src/plan/idea-route';
import { addIdea, parseIdeas } from '../../src/plan/ideas';
import { doneWhen, parseItemFile, scanItemFile } from '../../src/plan/item-file';
import { isUnwritten, outline } from '../../src/plan/markdown';
import { parseNeeds } from '../../src/plan/needs/prose';
import { parseUsualForm } from '../../src/plan/usual-form';
import { parseYaml } from '../../src/plan/yaml';
import { decodeText, encodeText } from '../../src/project/encoding';
import { parseConfig } from '../support/config';
import { planFiles, projectOf, taskText } from '../support/plans';

const SEEDED = { seed: 20_260_101, numRuns: 1500 };
const linesFrom = (...lines: string[]) => fc.array(fc.constantFrom(...lines), { maxLength: 12 });
const TASKS = '.director/goals/01-goal-1/01-part-1/tasks';

describe('the fast readers agree with the thorough ones', () => {
  test('headings, with a real Markdown parser', () => {
    const markdown = new MarkdownIt({ html: true });
    const blocks = linesFrom(
      '# A',
      '## B ##',
      '   ### C',
      '    # code',
      '#no',
      '##',
      '```',
      '```js',
      '````',
      '~~~',
      '``` a ` b',
      '',
      'text',
      '<!--',
      '-->',
      '<!-- x -->',
      '\nUnder\n---',
      '\nOver\n===',
      '\n- ```\n  # in\n  ```\n\nend',
    );
    fc.assert(
      fc.property(blocks, (chosen) => {
        const text = chosen.join('\n');
        const tokens = markdown.parse(text, {});
        const expected = tokens.flatMap((token, at) =>
          token.type === 'heading_open' ? `${token.tag} ${tokens[at + 1].content}` : [],
        );
        expect(outline(text.split('\n')).headings.map(({ level, title }) => `h${level} ${title}`)).toEqual(expected);
      }),
      SEEDED,
    );
  });

  test('flat YAML, with the YAML library', () => {
    const lines = linesFrom(
      'needs: [a/b, c-d]',
      'needs: []',
      'needs:',
      '  - a/b',
      '- c',
      '    - deep',
      'priority: 1',
      'checks:',
      '  - npm test',
      '  - "x: y"',
      "  - 'q'",
      '  - true',
      'source: a # b',
      'labels: [a, "b, c"]',
      'labels: [ a ]',
      'touches: [src/**]',
      'x: null',
      'y: 1e3',
      '',
      '  - no',
    );
    let understood = 0;
    fc.assert(
      fc.property(lines, (chosen) => {
        const fast = parseFlatYaml(chosen);
        if (fast && ++understood) expect(fast).toEqual(parseYaml(chosen.join('\n')));
      }),
      SEEDED,
    );
    expect(understood).toBeGreaterThan(100);
  });

  test('the usual form, with the line scanner', () => {
    const tops = fc.constantFrom(
      '',
      '---\nneeds: [a]\n---\n\n',
      '---\nneeds: [a/b, c/d-e/f]\n---\n',
      '---\nneeds: []\n---\n',
      '---\nneeds: [a/b, ]\n---\n',
      '---\npriority: 9\n---\n',
      '---\n---\n',
      '\n',
      '---\nx: 1\n--- \na\n---\n',
    );
    const titles = fc.constantFrom('# Task: A b', '# Step 2: Size', '# Task: C#', '# Task:  two', '# Goal 1: x ');
    const body = linesFrom(
      '',
      '',
      'text',
      '- [ ] box',
      '## Needs First',
      '## needs first',
      '### Needs First',
      '## Needs First:',
      '## Size\n\n**Estimate:** small',
      '## Size',
      '### Size\n\n**Estimate:** large',
      '## Done When',
      '### Sub',
      '# Other',
      '---',
      '```',
      'Step 1',
      '<<<<<<< x',
    );
    let understood = 0;
    fc.assert(
      fc.property(tops, titles, body, (top, title, lines) => {
        const text = `${top}${title}\n${lines.join('\n')}\n`;
        const fast = parseUsualForm(text);
        if (fast && ++understood) expect(fast).toEqual(scanItemFile(text));
      }),
      { ...SEEDED, numRuns: 5000 },
    );
    expect(understood).toBeGreaterThan(100);
    expect(parseUsualForm(taskText({ title: 'Plain', front: 'needs: [a/b]' }))).toBeDefined();
  });

  test('no text breaks a parser', () => {
    const words = fc.constantFrom(
      'Step ',
      'Goal ',
      'tasks ',
      '1',
      '999999999',
      '-',
      '.',
      ' and ',
      '(',
      ')',
      '\n',
      '---',
      '# ',
      '\0',
      ': ',
    );
    fc.assert(
      fc.property(
        fc.array(fc.oneof(words, fc.string({ unit: 'binary', maxLength: 3 })), { maxLength: 40 }),
        (parts) => {
          for (const parse of [parseItemFile, parseNeeds, parseIdeas, parseConfig])
            expect(parse(parts.join(''))).toBeDefined();
        },
      ),
      SEEDED,
    );
  });
});

describe('files as people save them', () => {
  const clean = taskText({ title: 'Café — menu', needs: 'Step 1', front: 'priority: 1' });
  const utf16 = (text: string) => Buffer.from(text, 'utf16le');
  const saved = {
    'a byte-order mark': Buffer.from(`\uFEFF${clean}`),
    CRLF: Buffer.from(clean.replaceAll('\n', '\r\n')),
    'mixed line ends': Buffer.from(clean.replace('\n\n', '\r\n\r\n')),
    'UTF-16': utf16(`\uFEFF${clean.replaceAll('\n', '\r\n')}`),
    'UTF-16 without a mark': utf16(clean),
    'UTF-16 big-endian': utf16(`\uFEFF${clean}`).swap16(),
    'Windows-1252': Buffer.from(clean.replace('—', '\x97'), 'latin1'),
  };

  test.each(Object.entries(saved))('%s reads as the clean file, and is written back as it was', (_, bytes) => {
    expect(decodeText(bytes)).toBe(clean);
    const edited = encodeText(clean.replace('[ ]', '[x]'), bytes);
    expect([edited.length, edited.filter((byte, at) => byte !== bytes[at]).length]).toEqual([bytes.length, 1]);
    expect(decodeText(encodeText(`${clean}日本語 🙂`, bytes))).toBe(`${clean}日本語 🙂`);
  });

  test('headings, boxes and sizes can be typed loosely, and a fence hides a heading', () => {
    const text =
      '# task:  Menu \n```\n## Needs First\nStep 9\n```\n## SIZE\nMedium\n## done when:\n* [X] One\n\n## **needs first**\nStep 1\n';
    expect(parseItemFile(text)).toMatchObject({ title: 'Menu', size: 'medium', needsProse: 'Step 1', flaw: undefined });
    expect(doneWhen(text)).toEqual(['One']);
  });

  test('no-break spaces and a stray byte are read as meant, and another code page is a problem', () => {
    expect(parseItemFile(clean.replace(/(?<=#|Needs) /g, '\u00a0'))).toEqual(parseItemFile(clean));
    expect(decodeText(Buffer.concat([Buffer.from('Sîlô '), Buffer.from([0x97])]))).toBe('Sîlô —');
    const cyrillic = Buffer.from('\n# Task: \xcb\xe0\xe1\xee\n', 'latin1');
    const { problems } = projectOf({ ...planFiles([{ tasks: ['A'] }]), [`${TASKS}/01-a.md`]: cyrillic });
    expect(problems).toMatchObject([{ line: 2, message: expect.stringContaining('Save it as UTF-8') }]);
  });

  test('a vision with only hints counts as empty', () => {
    expect(isUnwritten('# Vision\n\n> This file will be populated later\n\n## A\n\n_A hint._\n')).toBe(true);
    expect(isUnwritten('# Vision\n\n**Shop** for **tea**\n')).toBe(false);
  });
});

describe('one broken file', () => {
  test.each([
    ['# Task: A\n\n<<<<<<< HEAD\na\n=======\nb\n>>>>>>> other\n', 3, 'two versions'],
    ['---\npriority: 1\nneeds: [a\n---\n# Task: A\n', 3, 'not valid YAML'],
    ['---\npriority: high\n---\n# Task: A\n', 2, '"priority" should be'],
    ['---\nneeds: []\n# Task: A\n', 1, 'never closed'],
    ['---js\n{ priority: (globalThis.executed = 1) }\n---\n# Task: A\n', 1, 'only YAML'],
    ['---\npriority: !!js/function "function () { globalThis.executed = 1 }"\n---\n', 2, 'not valid YAML'],
    ['# Task: A\n```\n## Needs First\nTask 2\n', 2, 'never closed'],
    ['', 1, 'empty'],
    ['PK\x03\x04\0\0', 1, 'not a text file'],
  ])('%j is a problem at line %i, also when read again, and hides nothing else', (text, line, words) => {
    for (let reading = 0; reading < 2; reading++) {
      const project = projectOf({ ...planFiles([{ tasks: ['A', 'B'] }]), [`${TASKS}/01-a.md`]: text });
      expect(project.problems).toEqual([{ file: `${TASKS}/01-a.md`, line, message: expect.stringContaining(words) }]);
      expect(project.plan.tasks.map((task) => project.statusOf(task))).toEqual(['waiting', 'ready']);
    }
    expect(globalThis).not.toHaveProperty('executed');
  });

  test('twins are one done task; a shared number shows both and is refused by name; a README is no task', () => {
    const project = projectOf({
      ...planFiles([{ tasks: ['A', 'B'] }]),
      [`${TASKS}/01-a.done.md`]: taskText({ title: 'A' }),
      [`${TASKS}/2-other.md`]: taskText({ title: 'Other' }),
      [`${TASKS}/README.md`]: '# About these\n',
    });
    expect(project.plan.tasks.map(({ id, done }) => [id, done])).toEqual([
      ['1.1.1', true],
      ['1.1.2', false],
      ['1.1.2', false],
    ]);
    expect(project.problems.map(({ file }) => file)).toEqual([`${TASKS}/01-a.md`, `${TASKS}/2-other.md`]);
    expect(() => findTask(project.plan, '1.1.2')).toThrow(/"B" \(.*02-b\.md\) or "Other" \(.*2-other\.md\)/);
    expect(findTask(project.plan, `${TASKS}/2-other.md`).title).toBe('Other');
  });
});

describe('ideas', () => {
  test('come back exactly as typed, newest first', () => {
    const line = fc.oneof(
      fc.constantFrom(
        '- **[2026-01-01 10:00]** -- fake',
        '  - **2026-01-01 10:00** — x',
        '## Done When',
        '```',
        '',
        '  $& `a` ',
        '-- dash',
      ),
      fc.string(),
    );
    const idea = fc
      .array(line, { minLength: 1, maxLength: 4 })
      .filter((lines) => lines.at(-1)?.trim() !== '')
      .map((lines) => lines.join('\n'));
    fc.assert(
      fc.property(fc.array(idea, { maxLength: 4 }), (ideas) => {
        const text = ideas.reduce((file, one) => addIdea(file, one, new Date(2026, 0, 2, 3, 4)), '');
        expect(parseIdeas(text)).toMatchObject(
          ideas.toReversed().map((one) => ({ text: one, savedAt: '2026-01-02 03:04' })),
        );
      }),
      { ...SEEDED, numRuns: 500 },
    );
  });

  test('are read without brackets and with either dash', () => {
    const ideas = parseIdeas(
      '# Ideas\n\n- **2026-01-01 09:00** — Old — still\nmore\n\n- **[2026-02-01 09:00]** -- New -- too\n',
    );
    expect(ideas.map(({ text }) => text)).toEqual(['New -- too', 'Old — still\nmore']);
  });

  test.each([
    ['Make the button blue', 'quick'],
    ['What about a phone app?', 'brainstorm'],
    ['Maybe add sharing', 'brainstorm'],
    ['Redesign the settings', 'blueprint'],
    ['Add search, filters and tags', 'blueprint'],
  ])('%j goes to %s', (text, route) => expect(routeOf(text).route).toBe(route));
});

describe('config.json', () => {
  test('gets checks when it is empty, and survives deep nesting', () => {
    expect(parseConfig(withCommands('{}', 'checks', ['make'])).config.checks).toEqual(['make']);
    expect(parseConfig('['.repeat(100_000)).flaw?.message).toContain('nested too deeply');
  });

  test('gets checks with every other byte kept', () => {
    const before =
      '{\n  "config_version": 1,\n  "cost_rate": 10.00,\n  "agents": { "builder": { "model": "opus" } }\n}\n';
    const after = withCommands(before, 'checks', ['npm test']);
    expect(parseConfig(after).config).toMatchObject({
      checks: ['npm test'],
      models: { builder: 'opus' },
      maxRetryCycles: 3,
    });
    expect(after.replace(/ {2}"checks": \[[^\]]*\],\n/, '')).toBe(before);
  });

  test.each([
    ['{\n  "a": 1\n  "b": 2\n}', 3, 'not valid JSON (comma expected)'],
    ['{\n  "max_retry_cycles": -1\n}', 2, 'a whole number'],
    ['[]', 1, 'between { and }'],
  ])('%j is refused at line %i', (text, line, words) => {
    expect(parseConfig(text).flaw).toEqual({ line, message: expect.stringContaining(words) });
  });
});
