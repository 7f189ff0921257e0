/** What should not have stayed in a file: markers, placeholder text, debugging, secrets and conflict marks. */
import { oneLine, shorten } from '../../plan/words';
import { isEnvFile, secretsIn, withoutSecrets } from '../secrets';
import { callsIn, stringValue } from './expressions';
import { isFunction } from './functions';
import { blank, markupOf } from './markup';
import type { Observation } from './observation';
import { isMarkup, isOtherCode, isProse, isPython, roleOf } from './roles';
import type { Node, Syntax, Text } from './syntax';

/** In capitals at the start of a comment's line, or in any case before a colon. "Todo list" is neither. */
const MARKER = /^[ \t/*#!<;"-]*((?:(?:TODO|FIXME|HACK|XXX)\b(?![ -](?:list|item|app)s?\b)|@todo\b|(?:todo|fixme):).*)/m;
const COMMENTED_TEXT = /\.(?:s?css|less|ya?ml|toml|tf)$|(?:^|\/)(?:Dockerfile|Makefile)$/i;
const STRING_OR_COMMENT =
  /\\["']|"""[^]*?"""|`[^`]*`|"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'|(\/\*[^]*?(?:\*\/|$)|(?:\/\/|#|--).*)/g;
const FILLER = /\blorem ipsum\b/i;
const PLACEHOLDER =
  /\blorem ipsum\b|^(?:coming soon|under construction|placeholder(?: text)?|(?:your |add )?(?:text|content|title|description) (?:goes )?here|not implemented(?: yet)?)\W*$/i;
const SHOWS_FILLER = /skeleton|preview|placeholder|lorem|typography|font|theme|style-?guide/i;
const BREAKPOINT = /^(?:breakpoint|i?pu?db\.set_trace)$/;
const DEBUG_PRINT = /^\W*(?:DEBUG\b|debug:|(?:got |i am |i'm )?here\W*\d*$|test\W*\d*$|asdf|x{3,}$)/;

export function markerIn(comment: string): { text: string; offset: number } | undefined {
  const match = MARKER.exec(comment);
  if (!match?.[1]) return undefined;
  return { text: oneLine(match[1].replace(/(?:\*\/|-->|""").*/, '')), offset: match.index };
}

function quote(text: string): string {
  return shorten(withoutSecrets(oneLine(text)), 100);
}

function marker(source: Text, comment: string, start: number): Observation[] {
  const found = markerIn(comment);
  if (!found) return [];
  const [subject, line] = [quote(found.text), source.lineAt(start + found.offset)];
  return [{ kind: 'marker', file: source.file, line, subject, message: `A note says "${subject}".` }];
}

function placeholder(source: Text, shown: string, start: number): Observation[] {
  if (!PLACEHOLDER.test(shown.trim()) && !/^\s*(?:TODO:|TBD\s*$)/.test(shown)) return [];
  const { file } = source;
  const [subject, line] = [quote(shown), source.lineAt(start + shown.search(/\S/))];
  const sure = /^lorem ipsum dolor/i.test(subject) && !SHOWS_FILLER.test(file);
  const message = `The screen shows ${FILLER.test(shown) ? 'filler' : 'placeholder'} text: "${subject}".`;
  return [{ kind: 'placeholder-text', file, line, subject, sure, message }];
}

/** For markup, and for the languages that the scan has no grammar for. */
export function leftoversInText(source: Text): Observation[] {
  if (roleOf(source.file) === 'test') return [];
  if (isMarkup(source.file)) {
    const comments = [...markupOf(source, { comments: true }).matchAll(/<!--[^]*?(?:-->|$)/g)];
    const shown = markupOf(source).replace(/<(pre|code)\b[^]*?(?:<\/\1|$)/g, blank);
    return [
      ...comments.flatMap((match) => marker(source, match[0], match.index)),
      ...[...shown.matchAll(/>([^<>]+)(?=<)/g)].flatMap((match) =>
        placeholder(source, match[1] ?? '', match.index + 1),
      ),
    ];
  }
  if (!isOtherCode(source.file) && !COMMENTED_TEXT.test(source.file)) return [];
  return [...source.content.matchAll(STRING_OR_COMMENT)].flatMap((match) =>
    marker(source, match[1] ?? '', match.index),
  );
}

export function leftoversInCode(syntax: Syntax): Observation[] {
  const { source } = syntax;
  const calls = callsIn(syntax);
  const pauses = [
    ...syntax.all('debugger_statement'),
    ...calls.filter(({ callee }) => BREAKPOINT.test(callee) && isPython(source.file)).map(({ node }) => node),
  ];
  const debugging = (node: Node, sure: boolean): Observation => {
    const subject = quote(node.text.replace(/;$/, ''));
    const message = `"${subject}" looks left over from debugging.`;
    return { kind: 'debug-leftover', file: source.file, line: node.line, subject, sure, message };
  };
  const paused = pauses.filter((node) => !isExcused(source, node)).map((node) => debugging(node, !isDeliberate(node)));
  if (roleOf(source.file) === 'test') return paused;
  return [
    ...paused,
    ...calls
      .filter(
        ({ callee, args }) => /^(?:console\.log|print)$/.test(callee) && DEBUG_PRINT.test(stringValue(args[0]) ?? ''),
      )
      .map(({ node }) => debugging(node, false)),
    ...syntax.all('comment').flatMap(({ text, start }) => marker(source, text, start)),
    ...syntax.all('jsx_text').flatMap(({ text, start }) => placeholder(source, text, start)),
  ];
}

function isExcused(source: Text, { line }: Node): boolean {
  return /eslint-disable|biome-ignore|lint-ignore|noqa/.test(source.line(line - 1) + source.line(line));
}

/** A pause behind a condition, or in a function about debugging, may be a feature. */
function isDeliberate(pause: Node): boolean {
  const around = pause.closest((node) => isFunction(node) || /^(?:if_statement|except_clause)$/.test(node.type));
  if (!around) return false;
  return (
    !isFunction(around) ||
    /debug|break|trace|pause|inspect/i.test((around.get('name') ?? around.parent?.get('name'))?.text ?? '')
  );
}

export function conflictIn(source: Text): Observation | undefined {
  const { file, content } = source;
  const start = content.search(/^<{7} /m);
  if (start < 0 || isProse(file) || !/^={7}$/m.test(content) || !/^>{7} /m.test(content)) return undefined;
  const message = 'Two versions of this part were never combined.';
  return { kind: 'merge-conflict', file, line: source.lineAt(start), subject: '', sure: true, message };
}

export function secretsOf(source: Text): Observation[] {
  const { file, content } = source;
  const found = secretsIn(content, file).map(({ what, offset, digest, isLikelyReal }): Observation => ({
    kind: 'secret',
    file,
    line: source.lineAt(offset),
    subject: `${what} ${digest}`,
    sure: isLikelyReal,
    message: `This line holds what looks like ${what}.`,
  }));
  const setting =
    isEnvFile(file) && /^(?:export )?(?!\w*PUBLIC)(?=\w*(?:SECRET|PASSWORD|TOKEN|KEY))(\w+) ?= ?["']?\w/m.exec(content);
  if (found.length > 0 || !setting) return found;
  const message = `This file sets ${setting[1] ?? ''}, and .gitignore does not keep it private.`;
  return [{ kind: 'secret', file, line: source.lineAt(setting.index), subject: '', message }];
}
