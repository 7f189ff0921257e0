/** Functions that only pretend to do their job. */
import { stringValue, type Call } from './expressions';
import { functionsIn, type Callable } from './functions';
import { markerIn } from './leftovers';
import type { Module, Stub } from './module';
import type { Observation } from './observation';
import type { Node, Syntax } from './syntax';

const MEANT_TO_BE_HOLLOW =
  /no_?op|^nop$|nothing|empty|dummy|mock|fake|stub|null|ignore|abstract|unsupported|not_?(?:implemented|supported)|unimplemented|^_*(?:default|throw|raise|fail|assert|constructor$|deactivate$)|^__\w+__$|^_+$/i;
const HOOK = /^[A-Z]|^_*(?:on|before|after|pre|post|will|did|componentDid|componentWill)(?:[A-Z_]|$)/;
const STAND_IN_FILE = /polyfill|shim|noop|stub|mock|dummy|fallback|compat|browser|\.(?:web|native|ios|android)\./i;
const BASE_CLASS = /Base|Abstract|Mixin|Interface|Protocol|\bABC|^abstract |^_*(?:Null|Noop|Dummy|Mock|Fake)/;

const SAYS_UNWRITTEN = /not[ _]?(?:yet )?implemented|unimplemented|implement me|^TODO(?:$|:| -| implement)/i;
const SAYS_ONLY_THAT =
  /^(?:[\w.]+(?:\(\))?:? (?:is )?)?(?:not (?:yet )?implemented(?: yet)?|unimplemented)[.!]?$|^TODO(?:$|: ?implement| implement)/i;
const SAYS_ON_PURPOSE = /subclass|overrid|abstract|derived|support|instead|must|should/i;
const OWNS_UP = /^\w+\W*$|implement|\breal\b|\bactual|placeholder|stub|fill (?:this )?in|write this|hard-?coded/i;
const SHOULD_WORK =
  /^_*(?:(?:fetch|validate|verify|authenticate|authori[sz]e|is_?valid|is_?auth[a-z]+)(?:[A-Z_]|$)|(?:check|load|query|save|send|calculate)[A-Z_])|^is(?:Valid|Auth)/;
const LITERAL =
  /^(?:true|false|null|undefined|none|number|integer|float|string\w*|escape_sequence|array|list|object|dictionary|pair|property_identifier|parenthesized_expression|comment)$/;

const HOLDS_VALUES =
  /^(?:pair|arguments|argument_list|keyword_argument|array|list|set|tuple|(?:assignment|member|ternary|binary)_expression|assignment|variable_declarator|\w+_parameter|assignment_pattern)$/;

type Verdict = Pick<Stub, 'kind' | 'message'> & { readonly sure: boolean };

export function stubsIn(syntax: Syntax): Stub[] {
  const { file } = syntax.source;
  let handedAround: Set<string> | undefined;
  return functionsIn(syntax).flatMap((callable) => {
    const { node, name, place, owner, isDecorated, statements } = callable;
    if (!name || place === 'other' || isDecorated || statements.length > 1 || MEANT_TO_BE_HOLLOW.test(name)) return [];
    const className = owner?.get('name')?.text;
    const bases = owner && basesOf(owner);
    if (
      owner &&
      [className, bases?.text.slice(0, 500), owner.text.slice(0, 9)].some((text) => BASE_CLASS.test(text ?? ''))
    )
      return [];

    // A method that overrides or implements another may well have nothing to do.
    const verdict = unwritten(callable, name) ?? (bases ? undefined : hollow(callable, name));
    if (!verdict) return [];
    const isValue = !owner && (handedAround ??= namesHandedAround(syntax)).has(name);
    if (isValue && !verdict.sure && verdict.kind !== 'not-implemented') return [];
    const mayBeMeant =
      STAND_IN_FILE.test(file) || bases !== undefined || (isValue && verdict.kind === 'not-implemented');
    const sure = verdict.sure && !mayBeMeant;
    return { ...verdict, sure, file, line: node.line, subject: className ? `${className}.${name}` : name, className };
  });
}

/** A function that is passed on or stored, and not just called, may be a default or a token. */
function namesHandedAround(syntax: Syntax): Set<string> {
  const values = syntax
    .all('identifier')
    .filter(({ parent, field }) => field !== 'name' && HOLDS_VALUES.test(parent?.type ?? ''));
  return new Set(values.map(({ text }) => text));
}

function unwritten({ statements: [statement], owner }: Callable, name: string): Verdict | undefined {
  if (statement?.type !== 'throw_statement' && statement?.type !== 'raise_statement') return undefined;
  const [thrown] = statement.parts;
  const given = thrown?.get('arguments')?.parts[0];
  const words = stringValue(given ?? thrown) ?? given?.text;
  if (!SAYS_UNWRITTEN.test(words ?? thrown?.text ?? '') || SAYS_ON_PURPOSE.test(words ?? '')) return undefined;
  // Without words, it is Python's usual way to leave a method to subclasses.
  const sure = words === undefined ? !owner : SAYS_ONLY_THAT.test(words);
  return { kind: 'not-implemented', sure, message: `"${name}" only says that it is not implemented.` };
}

function hollow({ statements: [statement], notes, owner }: Callable, name: string): Verdict | undefined {
  const sure = notes.some((note) => OWNS_UP.test(markerIn(note.text)?.text ?? ''));
  if (!statement || /^(?:pass|\.\.\.|return;?)$/.test(statement.text)) {
    // Empty methods are how a class fits an interface that it has little use for.
    if (!sure && (notes.length > 0 || HOOK.test(name) || (owner && !SHOULD_WORK.test(name)))) return undefined;
    return { kind: 'empty-function', sure, message: `"${name}" does nothing${sure ? ' yet' : ''}.` };
  }
  if (!returnsConstant(statement) || !(sure || SHOULD_WORK.test(name))) return undefined;
  return { kind: 'constant-result', sure, message: `"${name}" always gives the same answer.` };
}

function returnsConstant(statement: Node): boolean {
  let value = statement.type === 'return_statement' ? statement.parts[0] : statement;
  if (value?.get('function')?.text === 'Promise.resolve') value = value.get('arguments')?.parts[0];
  return value !== undefined && LITERAL.test(value.type) && value.descendants().every(({ type }) => LITERAL.test(type));
}

function basesOf(owner: Node): Node | undefined {
  return owner.child('class_heritage') ?? owner.get('superclasses');
}

export function classesIn(syntax: Syntax, calls: readonly Call[]): Pick<Module, 'extended' | 'constructed'> {
  return {
    extended: syntax
      .all('class_declaration', 'abstract_class_declaration', 'class', 'class_definition')
      .flatMap((owner) => basesOf(owner)?.text.match(/\w+/g) ?? []),
    constructed: [...new Set(calls.map(({ callee }) => callee).filter((callee) => /^[A-Z]\w*$/.test(callee)))],
  };
}

/** A class that others extend leaves methods for them to fill. One that nothing constructs may be meant for that. */
export function confirmedStubs(modules: readonly Module[]): Observation[] {
  const extended = new Set(modules.flatMap((module) => module.extended));
  const constructed = new Set(modules.flatMap((module) => module.constructed));
  return modules
    .flatMap(({ stubs }) => stubs)
    .filter(({ className }) => !className || !extended.has(className))
    .map((stub) => (stub.className && !constructed.has(stub.className) ? { ...stub, sure: false } : stub));
}
